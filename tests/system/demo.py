"""The demo's comparisons, of files as phones, cameras and editors save
them."""

import os
import signal
import struct
import subprocess

import cv2
import numpy as np
from PIL import Image

from media import (DEMO, H264, HDR, PHOTO, SMALL, TONE, Case, ffmpeg,
                   first_frame, probe)
from support import main, run


class Demo(Case):
    def test_the_default_scene_shows_a_difference(self):
        self.assertRegex(self.demo(), "(?s)simulated.*frames per second")
        before, after = np.hsplit(cv2.imread(
            f"{self.output}/simulated-dim-room-before-after.png"), 2)
        self.assertGreater(after.mean(), 1.4 * before.mean())
        grain = [cv2.Laplacian(wall, cv2.CV_32F).std() / wall.mean()
                 for wall in (before[60:160, 560:600], after[60:160, 560:600])]
        self.assertLess(grain[1], 0.6 * grain[0])

    def test_a_sigma_chooses_the_plain_filter(self):
        photo = cv2.imread(str(PHOTO))
        for option, space, value in (("--sigma-s=2", 2, 20),
                                     ("--sigma-r=50", 8, 50)):
            self.demo(option)
            before, after = np.hsplit(
                cv2.imread(f"{self.output}/astronaut-before-after.png"), 2)
            wanted = cv2.bilateralFilter(photo[..., 1].copy(), 8 * space + 1,
                                         value, space)
            self.assertTrue((before == photo).all())
            self.assertGreater(cv2.PSNR(after[40:-40, 40:-40, 1].copy(),
                                        wanted[40:-40, 40:-40].copy()), 48)
        self.assertIn("plain filter",
                      self.demo("--sigma-s=2", "--light=1", status=2))

    def test_camera(self):
        self.assertIn("6 frames", self.demo(
            "--camera", "videotestsrc is-live=true num-buffers=6 ! "
            "video/x-raw,format=YUY2,framerate=30/1", "--window", "fakesink"))

    def test_each_warning_is_shown_once(self):
        said = self.demo(
            "--camera", "videotestsrc num-buffers=2"
            + " ! bilateralo1 texture=0.5 holes=fill" * 2, "--window",
            "fakesink")
        self.assertEqual(said.count("Warning: texture has no effect"), 1, said)

    def test_a_dim_picture_is_lit(self):
        dim = Image.open(PHOTO).convert("RGB").point(lambda level: level // 2)
        before, after = np.hsplit(
            cv2.imread(str(self.result(self.picture("a.png", dim)))), 2)
        self.assertGreater(after.mean(), 1.5 * before.mean())

    def test_exif_orientations(self):
        stored = {2: Image.FLIP_LEFT_RIGHT, 3: Image.ROTATE_180,
                  4: Image.FLIP_TOP_BOTTOM, 5: Image.TRANSPOSE,
                  6: Image.ROTATE_90, 7: Image.TRANSVERSE, 8: Image.ROTATE_270}
        for value, suffix in [*((n, "jpg") for n in stored), (6, "tiff")]:
            exif = Image.Exif()
            exif[0x0112] = value
            options = {"quality": 95} if suffix == "jpg" else {}
            self.check_picture(self.picture(
                f"{value}.{suffix}.{suffix}", SMALL.transpose(stored[value]),
                exif=exif, **options), error=3)

    def test_kinds_of_picture(self):
        self.check_picture(self.picture("a.webp", lossless=True))
        self.check_picture(self.picture("b.jpg", SMALL.convert("CMYK"),
                                        quality=95, progressive=True), error=3)
        palette = SMALL.quantize()
        self.check_picture(self.picture("c.gif", palette), palette)

    def test_16_bits(self):
        grey = SMALL.convert("L")
        for name, image in ("rgb.png", SMALL), ("grey.png", grey):
            samples = np.atleast_3d(image)[..., ::-1].astype(np.uint16) * 257
            cv2.imwrite(str(self.folder / name), samples)
            self.check_picture(self.folder / name, image)
        self.check_video(self.video("deep.mov", "-c:v png -pix_fmt rgb48be"))

    def test_jpeg_411(self):
        run(f"gst-launch-1.0 filesrc location={PHOTO} ! pngdec ! imagefreeze "
            "num-buffers=2 ! videoconvert ! "
            "video/x-raw,format=Y41B,framerate=25/1 ! jpegenc ! tee name=t ! "
            "queue ! avimux ! filesink location=a.avi "
            "t. ! queue ! multifilesink location=b.jpg", self.folder)
        self.check_video(self.folder / "a.avi")
        self.check_picture(self.folder / "b.jpg",
                           first_frame(self.folder / "b.jpg"), 2)

    def test_alpha(self):
        alpha = Image.linear_gradient("L").resize(SMALL.size)
        image = SMALL.copy()
        image.putalpha(alpha)
        both = self.check_picture(self.picture("a.png", image))
        for half in np.hsplit(np.array(both.getchannel("A")), 2):
            self.assertTrue((half == np.array(alpha)).all())

    def test_animation(self):
        clear = Image.new("RGBA", SMALL.size)
        result = self.check_video(self.picture(
            "a.png", SMALL.convert("RGBA"), save_all=True,
            append_images=[clear, SMALL.convert("RGBA")],
            duration=[40, 200, 40]), SMALL)
        self.assertEqual(probe(result, "v", "packet=pts_time"),
                         [0, 0.04, 0.24])
        self.assertEqual(probe(result, "v", "format=duration"), [0.28])
        self.assertIn("shown over grey", self.said)

    def test_seeking_in_the_result(self):
        result = self.result(self.video("a.mkv", "-c:v libx264", 2))
        frame = "-frames:v 1 -f rawvideo -".split()
        self.assertEqual(ffmpeg("-ss", "1", "-i", result, *frame),
                         ffmpeg("-i", result, "-ss", "1", *frame))

    def test_codecs(self):
        self.check_video(self.video("hevc.mp4", "-c:v libx265 -x265-params "
                                    "log-level=none -pix_fmt yuv420p10le"))
        self.check_video(self.video("prores.mov", "-c:v prores_ks"))
        self.check_video(self.video(
            "av1.mp4", "-c:v libaom-av1 -cpu-used 8 -pix_fmt yuv420p"))

    def test_turned_video_with_sound(self):
        source = self.video("a.mp4", f"{TONE.format(440)} {H264}")
        data = bytearray(source.read_bytes())
        stored = np.array(first_frame(source))
        across = stored.swapaxes(0, 1)
        for matrix, shown in (((0, 1, -1, 0), across[:, ::-1]),
                              ((-1, 0, 0, 1), stored[:, ::-1]),
                              ((0, 1, 1, 0), across)):
            struct.pack_into(">2i4x2i", data, data.index(b"tkhd") + 44,
                             *(n << 16 for n in matrix))
            source.write_bytes(data)
            result = self.check_video(source, Image.fromarray(shown))
        self.assert_tone(result, 0, 440)

    def test_odd_size_wide_pixels_and_variable_rate(self):
        source = self.video(
            "a.mkv", "-vf scale=107:121,setsar=3,select='lt(n\\,3)+eq(n\\,8)' "
            "-fps_mode vfr -c:v libx264 -pix_fmt yuv444p")
        result = self.check_video(source,
                                  first_frame(source).resize((321, 121)))
        self.assertEqual(probe(result, "v", "packet=pts_time"),
                         [0, 0.04, 0.08, 0.32])

    def test_many_tracks(self):
        words = self.folder / "words.srt"
        words.write_text("1\n00:00:00,100 --> 00:00:00,300\nHello\n")
        result = self.check_video(self.video(
            "a.mov", f"{TONE.format(440)} {TONE.format(700)} -i {words} "
            f"-map 0 -map 1 -map 2 -map 3 {H264} -c:s mov_text "
            "-c:a:0 ac3 -ac:a:0 6 -c:a:1 pcm_s24le -ac:a:1 8 -ar:a:1 96000"))
        self.assertEqual(probe(result, "a", "stream=channels"), [6, 8])
        self.assert_tone(result, 0, 440)
        self.assert_tone(result, 1, 700)
        self.assertIn("subtitle", self.said)

    def test_trimmed_without_encoding(self):
        whole = self.video("whole.mp4", f"{H264} -g 250", 5)
        ffmpeg("-ss", "4", "-i", whole, "-c", "copy", self.folder / "a.mp4")
        times = probe(self.check_video(self.folder / "a.mp4"), "v",
                      "packet=pts_time")
        np.testing.assert_allclose(times, np.arange(25) * 0.04)

    def test_fading_in(self):
        """The face is smoothed, and the flag behind it is not."""
        ffmpeg("-loop", "1", "-t", "2", "-i", PHOTO, "-vf", "fade=in:0:10",
               *H264.split(), "-crf", "5", self.folder / "a.mp4")
        self.demo("a.mp4", "--light=0", "--denoising=0", "-o", "b.mkv")
        before, after = (np.frombuffer(ffmpeg(
            "-i", self.folder / name, *"-pix_fmt gray -f rawvideo -".split()),
            np.uint8).reshape(-1, 512, 512)[-1] for name in ("a.mp4", "b.mkv"))
        change = abs(np.float32(after) - before)
        self.assertGreater(change[115:135, 185:210].mean(),
                           1.3 * change[:100, :80].mean())

    def test_hdr(self):
        for transfer in "arib-std-b67", "smpte2084":
            shown = first_frame(self.result(self.video(
                f"{transfer}.mov",
                f"{HDR.format(transfer)} -c:v libx264 -crf 5")))
            now, was = (np.float32(each.crop((0, 0, 160, 120)))
                        for each in (shown, SMALL))
            self.assertAlmostEqual(
                np.ptp(now, 2).mean() / np.ptp(was, 2).mean(), 1, delta=0.15)
            self.assertLess(abs(now - was).mean(), 12)

    def test_size_changes_midway(self):
        parts = [self.video(f"{i}.h264", f"{H264} -s {size}").read_bytes()
                 for i, size in enumerate(("160x120", "60x120"))]
        (self.folder / "a.h264").write_bytes(b"".join(parts))
        last = np.frombuffer(ffmpeg(
            "-i", self.result(self.folder / "a.h264"),
            *"-pix_fmt gray -f rawvideo -".split()), np.uint8).reshape(
                20, 120, 320)[-1]
        self.assertLess(last[:, :45].max(), 12)
        self.assertGreater(last[:, 55:105].mean(), 60)

    def test_heic_and_avif(self):
        self.picture("a.png")
        run("heif-enc -q 90 -o a.heic a.png", self.folder)
        self.check_picture(self.folder / "a.heic", error=4)
        self.check_picture(self.video("b.avif", "-frames:v 1 -cpu-used 8 -crf "
                                      "10 -pix_fmt yuv420p"),
                           SMALL.crop((0, 0, 160, 120)), 4)

    def test_odd_file_name(self):
        self.check_video(self.video(
            os.fsdecode(b"a \"clip\" ! #%\xff.webm"), "-c:v libvpx"))
        self.assertIn("10 frames", self.said)

    def test_unreadable_files(self):
        (self.folder / "empty.png").touch()
        (self.folder / "a.heic").write_bytes(b"\0\0\0\x10ftypheic\0\0\0\0")
        os.truncate(self.picture("short.jpg"), 2000)
        for name, words in (("missing.png", "No such file"), (".", "folder"),
                            ("empty.png", "is empty"), ("a.heic", "(HEIC)"),
                            ("short.jpg", "(JPEG)")):
            said = self.demo(name, status=1)
            self.assertIn(f"Cannot read {name}", said)
            self.assertIn(words, said)
            self.assertFalse(self.output.exists())

    def test_error_midway_keeps_the_earlier_result(self):
        source = self.video("a.mp4", f"{H264} -g 1 -movflags faststart", 1)
        result = self.result(source)
        earlier = result.read_bytes()
        os.truncate(source, source.stat().st_size // 2)
        self.assertIn("MP4", self.demo(source, status=1))
        self.assertEqual(list(self.output.iterdir()), [result])
        self.assertEqual(result.read_bytes(), earlier)

    def test_progress_and_ctrl_c(self):
        source = self.folder / "long.mp4"
        ffmpeg("-stream_loop", "5000", "-i", self.video("a.mp4", H264),
               "-c", "copy", source)
        with subprocess.Popen(
                [*DEMO, source], cwd=self.folder, text=True,
                stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(
                    signal.SIGINT, signal.SIG_DFL)) as process:
            line = process.stderr.readline()
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(30), 1)
        self.assertRegex(line, r"frame \d+, \d+%")
        self.assertFalse(self.output.exists())


if __name__ == "__main__":
    main()
