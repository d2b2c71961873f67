// SPDX-License-Identifier: LGPL-2.1-or-later
// A VideoFrame through the stage.

import { type Stage, takesFormat } from "./stage.js";

const SRGB: VideoColorSpaceInit = {
  matrix: "rgb", primaries: "bt709", transfer: "iec61966-2-1", fullRange: true,
};

const buildable = new Map<VideoPixelFormat, boolean>();

/** A browser can give frames in formats that it cannot make, as Firefox does with I444. */
function canBuild(format: VideoPixelFormat): boolean {
  if (!buildable.has(format)) {
    try {
      new VideoFrame(new Uint8Array(16), { format, codedWidth: 2, codedHeight: 2, timestamp: 0 }).close();
      buildable.set(format, true);
    } catch {
      buildable.set(format, false);
    }
  }
  return buildable.get(format) === true;
}

/** A new frame, which differs from `frame` only in its pixels. */
export async function enhanceFrame(stage: Stage, frame: VideoFrame): Promise<VideoFrame> {
  if (!frame.visibleRect) throw new Error("the frame is closed");

  // The browser converts the rest, such as 10 bits or a texture on the GPU.
  const asItIs = frame.format !== null && takesFormat(frame.format) && canBuild(frame.format);
  const format = (asItIs && frame.format) || "RGBA";
  const options: VideoFrameCopyToOptions = asItIs ? {} : { format };
  const colorSpace = asItIs ? frame.colorSpace.toJSON() : SRGB;
  const { width, height } = frame.visibleRect;
  const { timestamp, displayWidth, displayHeight, rotation = 0, flip = false } = frame;
  const turns = rotation / 90;
  // A frame gives its display size after rotation, but takes it before.
  const [across, down] = turns % 2 ? [displayHeight, displayWidth] : [displayWidth, displayHeight];
  const bytes = frame.allocationSize(options);
  const planes = await frame.copyTo(stage.pixels(bytes), options);

  stage.process({
    format, width, height, planes, timestamp, turns,
    matrix: colorSpace.matrix,
    fullRange: colorSpace.fullRange,
    pixelAspect: (across / down) * (height / width),
  });
  return new VideoFrame(stage.pixels(bytes), {
    format, layout: planes, colorSpace, timestamp, duration: frame.duration ?? undefined,
    codedWidth: width, codedHeight: height, displayWidth: across, displayHeight: down, rotation, flip,
  });
}
