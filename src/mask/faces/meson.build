face_sources = have_faces ? model_sources + files(
  'canvas.c', 'cells.c', 'complexion.c',
  'faces.c',
  'finder.c',
  'flaws.c', 'follower.c',
  'lighting.c', 'look.c',
  'network.c',
  'ridges.c', 'shape.c',
  'squares.c', 'tracker.c',
) : []
