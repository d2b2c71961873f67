/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A dark face may be dark skin or too little light, and one picture cannot
 * always tell. So the gain rests on things that hardly depend on the skin: what
 * is white in the room, the picture's mean, and the face's highlights, which
 * mirror the light.
 *
 * Each aim is a level, or follows from ratios between levels, so it stays the
 * same as the scene darkens. Only the allowance would grow, and it is never
 * raised. */
#include "light/exposure.h"

/* The level that white things are raised to. In good light they have 205 to
 * 250. */
#define WHITE 222.0f

/* What highlights are raised to: at least, and at most for the sake of a white.
 * Each has a level for skin that is surely fair, and one for skin that may be
 * dark. */
#define FLOOR 141.0f
#define FLOOR_IF_DARK 119.0f
#define CEILING 203.0f
#define CEILING_IF_DARK 150.0f
/* A face in flat light has no highlights, so its middle is held to this. */
#define FLOOR_OF_MIDDLE 118.0f
/* Dark skin can be matte but for a small gleam, which counts by this share.
 * */
#define GLINT 0.85f

/* Highlights that reach FLOOR are lit well enough, whatever else is in the
 * room. Those up to DIM may be raised all the way, and from NEARLY_LIT only to
 * FLOOR.
 */
#define DIM 116.0f
#define NEARLY_LIT 132.0f

/* A camera exposes for a mean of middle grey. From the first of these means to
 * the second, a picture comes to count as exposed, though nothing is white. */
#define LOW_KEY 100.0f
#define MIDDLE_GREY 118.0f

/* Melanin takes blue, and leaves a gleam standing out. Between these sums of
 * the two, skin may be dark; but not if its middle has over this share of the
 * white. */
#define FAIR 0.2f
#define DARK 0.42f
#define PALE 0.7f

/* Where the room is lit and the face is not, the most levels by which its
 * middle is raised further. Dark skin in flat light looks just like that, so
 * there is none from this likelihood of it on. */
#define RISE 40.0f
#define NO_RISE_FROM 0.75f

/* Where nothing has this share of the face's highlights, there is no white to
 * go by. */
#define NO_WHITE 0.6f

/* The brightest things are a window if all else is under this share of them. */
#define APART 0.66f
/* Beside skin that may be dark, they must also take more of the picture than a
 * card does. */
#define CARD 0.05f
/* But what takes more of the room than this is its wall. */
#define WALL 0.45f

/* A person, clothes and all, who is this many times darker than the room stands
 * against the light. */
#define SHADED 2.0f
#define SILHOUETTE 2.8f

/* Three stops, and one more for a silhouette. Beyond that there is only noise.
 */
#define MOST_GAIN 2.6f
#define MOST_GAIN_OF_PERSON 3.5f
#define MOST_GAIN_WITHOUT_FACE 1.45f

/* No gain raises black above this level, or the picture would turn grey. */
#define MOST_BLACK 26.0f
/* As a share of the face's highlights. More would make the room garish. */
#define MOST_HAZE 0.3f

/* A person takes up at least this share of the picture. */
#define SOMEONE 0.01f

/* A picture that spans fewer levels shows nothing. */
#define BLANK 18.0f

static float
backlight (const Bo1RoomLevels *room)
{
  return bo1_ramp (
      room->backdrop / fmaxf (room->person, 1), SHADED, SILHOUETTE);
}

/* From 0 to 1. */
static float
darkness (const Bo1Statistics *statistics, float yellowness)
{
  const Bo1FaceLevels *face = &statistics->face;

  return bo1_ramp (
             yellowness + logf (face->glint / face->middle) / 2, FAIR, DARK) *
      bo1_ramp (
          face->middle / fmaxf (statistics->room.white, 1), PALE, 0.8f * PALE);
}

static float
white_of (const Bo1Statistics *statistics, float dark)
{
  const Bo1RoomLevels *room = &statistics->room;
  const float white = fmaxf (room->white, 1);
  const float is_window =
      bo1_ramp (room->next_white / white, APART + 0.08f, APART) *
      (1 -
          bo1_ramp (dark, 0.25f, 0.75f) *
              bo1_ramp (statistics->shares.white, 1.6f * CARD, CARD)) *
      bo1_ramp (statistics->shares.white / (1.01f - statistics->shares.person),
          1.4f * WALL, WALL);

  return bo1_towards (white, fmaxf (room->next_white, 1), is_window);
}

static float
haze_for (const Bo1Statistics *statistics, float gain)
{
  const Bo1FaceLevels *face = &statistics->face;
  const float black = statistics->room.black;
  const float top = fmaxf (gain * face->highlight, 2 * MOST_BLACK);
  /* The line through (black, MOST_BLACK) and (highlight, top) starts here. */
  const float start =
      black - MOST_BLACK * (face->highlight - black) / (top - MOST_BLACK);

  return bo1_within (start, 0, MOST_HAZE * face->highlight);
}

Bo1Allowance
bo1_allowance (const Bo1Statistics *statistics, Bo1Allowance before)
{
  const float highlight = statistics->face.highlight,
              person = bo1_towards (
                  CEILING, FLOOR, bo1_ramp (highlight, DIM, NEARLY_LIT)),
              room = bo1_towards (person, highlight,
                  bo1_ramp (statistics->room.key, LOW_KEY, MIDDLE_GREY));

  return (Bo1Allowance){ .room = fmaxf (highlight, fminf (before.room, room)),
    .person = fmaxf (highlight, fminf (before.person, person)) };
}

Bo1Correction
bo1_exposure_with_face (
    const Bo1Statistics *statistics, float yellowness, Bo1Allowance allowance)
{
  const Bo1FaceLevels *face = &statistics->face;
  const Bo1RoomLevels *levels = &statistics->room;
  const float dark = darkness (statistics, yellowness),
              against = backlight (levels),
              highlight = fmaxf (face->highlight, dark * GLINT * face->glint);
  const float most = bo1_towards (FLOOR,
                  bo1_towards (CEILING, CEILING_IF_DARK, dark),
                  bo1_ramp (
                      levels->white / highlight, NO_WHITE, 1.4f * NO_WHITE)),
              ceiling =
                  fminf (most / highlight, allowance.person / face->highlight),
              to_white = fminf (WHITE / white_of (statistics, dark), ceiling),
              room = bo1_within (
                  fminf (to_white, allowance.room / face->highlight), 1,
                  MOST_GAIN);
  const float floor = fminf (
                  fminf (bo1_towards (FLOOR, FLOOR_IF_DARK, dark) / highlight,
                      FLOOR_OF_MIDDLE / face->middle),
                  room +
                      RISE * bo1_ramp (dark, NO_RISE_FROM, 0) / face->middle),
              person = bo1_within (
                  bo1_towards (floor, fmaxf (floor, 0.92f * ceiling), against),
                  room, MOST_GAIN_OF_PERSON);
  const float haze =
      haze_for (statistics, person) * bo1_ramp (to_white, 1, 1.15f);

  const float white = fmaxf (levels->white, 2 * haze + 1),
              lit = face->highlight / bo1_color_level (face->skin);

  /* Taking haze away must not darken the highlights, or the room's white. */
  return (Bo1Correction){ .room = { room * white / (white - haze), 1 },
    .person = { person * face->highlight / (face->highlight - haze), 1 },
    .haze = haze,
    .brightest_skin = {
        lit * face->skin.red, lit * face->skin.green, lit * face->skin.blue } };
}

/* The room goes half way to white. A person in profile, or too dark to show a
 * face, is lit only against the light, and as if their skin were dark. */
Bo1Correction
bo1_exposure_without_face (const Bo1Statistics *statistics)
{
  const Bo1RoomLevels *levels = &statistics->room;
  const float room = bo1_towards (1,
      bo1_within (sqrtf (0.9f * WHITE / fmaxf (levels->peak, 1)), 1,
          MOST_GAIN_WITHOUT_FACE),
      bo1_ramp (levels->peak - levels->black, BLANK, 2 * BLANK));
  const float person =
      bo1_within (FLOOR_IF_DARK / fmaxf (levels->person, 1), room, MOST_GAIN);

  return (Bo1Correction){ .room = { room, 1 },
    .person = { bo1_towards (room, person,
                    backlight (levels) *
                        bo1_ramp (statistics->shares.person, 0, SOMEONE)),
        1 } };
}
