// SPDX-License-Identifier: LGPL-2.1-or-later
// What to do when a browser gives no camera.

const SYSTEM = "Allow this browser to use the camera in the system's privacy settings";

/** Browsers give one name to several causes, and tell some apart only in the message. */
export function adviceFor({ name, message }: Error): string {
  if (name === "NotAllowedError" && /system/i.test(message)) {
    return `The system blocks the camera. ${SYSTEM}, then try again.`;
  }
  if (name === "NotAllowedError" && /dismiss/i.test(message)) {
    return "The browser's question was closed. Try again, and allow the camera.";
  }
  if (name === "NotAllowedError") {
    return "The camera was refused. Allow it in the browser's address bar, then try again.";
  }
  // Firefox on a Mac says this too when the system blocks the camera.
  if (name === "NotFoundError") {
    return `No camera was found. Is one plugged in? ${SYSTEM}, then try again.`;
  }
  if (name === "AbortError" || /timeout/i.test(message)) {
    return "The camera did not start in time. Close other programs that use it, or plug it in again, then try again.";
  }
  // So does Windows.
  if (name === "NotReadableError") {
    return `The camera could not be read. Close other programs that use it. ${SYSTEM}, then try again.`;
  }
  return `The camera could not be opened: ${message}`;
}
