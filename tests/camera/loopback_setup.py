"""The camera's --setup, in a scratch root with a stand-in for the kernel."""

import os
import pty
import shutil
import sys

from support import ROOT, Scratch, main

SETUP = ROOT / "src/programs/camera/setup.sh"
OPTIONS = "etc/modprobe.d/zz-bilateralo1.conf"
BOOT = "etc/modules-load.d/bilateralo1.conf"
OBS = 'options v4l2loopback video_nr=20 card_label="OBS Cam" exclusive_caps=1'
OURS = {"video20": ("bilateralo1", "1")}
FOR_OBS = {"video19": ("OBS Virtual Camera", "1")}
TOOLS = ("bash cat env grep install mkdir realpath rm sed sleep tail touch "
         "true")

# Makes devices from options as the kernel and v4l2loopback do, down to the
# quotes: only a pair around a whole value is taken off.
LOAD = r"""
import pathlib, re, sys
lists = dict(devices=["-1"], video_nr=["-1"] * 8, exclusive_caps=["0"] * 8,
             card_label=[f"Dummy video device (0x{i:04X})" for i in range(8)])
for name, value in re.findall(r'(\w+)=((?:"[^"]*"|\S)+)', sys.stdin.read()):
    items = re.sub(r'^"(.*?)"?$', r"\1", value).split(",")
    lists.get(name, [])[:len(items)] = items
numbers, count = lists["video_nr"], int(lists["devices"][0])
if count < 0:
    count = 1 + max(i for i in range(8) if i == 0 or numbers[i] != "-1")
pathlib.Path("sys/module/v4l2loopback").mkdir(parents=True)
for i in range(count):
    number = i if numbers[i] == "-1" else numbers[i]
    folder = pathlib.Path(f"sys/class/video4linux/video{number}")
    folder.mkdir(parents=True)
    (folder / "name").write_text(lists["card_label"][i] + "\n")
    (folder / "max_openers").write_text(lists["exclusive_caps"][i])
"""
MODPROBE = f"""
case $1 in
  -c) cat etc/modprobe.d/*.conf 2>/dev/null; echo alias a b ;;
  --dry-run) [[ -f installed ]] ;;
  -r) echo unload >>calls; [[ ! -f busy ]] && rm -r sys/module sys/class ;;
  *) echo load >>calls
     [[ ! -f refusal ]] || {{ cat refusal >&2; exit 1; }}
     modprobe -c | {sys.executable} load.py ;;
esac"""
CONTROL = """
echo "ctl $*" >>calls
folder=sys/class/video4linux
case $1 in
  add) mkdir $folder/video7
       echo "$3" >$folder/video7/name
       printf "$5" >$folder/video7/max_openers ;;
  delete) rm -r "$folder/${2#/dev/}" ;;
esac"""


class Setup(Scratch):
    def setUp(self):
        super().setUp()
        # Nothing else is on the path, so that no real apt-get is.
        self.environment.update(PATH=f"{self.root}/bin",
                                BILATERALO1_SETUP_ROOT=self.root)
        for tool in TOOLS.split():
            (self.root / "bin" / tool).symlink_to(shutil.which(tool))
        self.stand_in("modprobe", MODPROBE)
        self.stand_in("uname", "echo 6.1.0-9-amd64")
        self.write("load.py", LOAD)
        self.write("installed", "")

    def setup(self, *arguments, status=0, **options):
        return self.outcome([SETUP, *arguments], status, **options)

    def devices(self):
        """Each one's label and exclusive_caps."""
        return {path.name: ((path / "name").read_text().strip(),
                            (path / "max_openers").read_text())
                for path in self.root.glob("sys/class/video4linux/*")}

    def files(self):
        return {str(path.relative_to(self.root)): path.read_text()
                for path in self.root.glob("etc/*/*")}

    def reboot(self):
        for folder in "sys", "run":
            shutil.rmtree(self.root / folder, ignore_errors=True)
        self.outcome(["modprobe", "v4l2loopback"], 0)
        self.write("calls", "")

    def test_twice_and_undo(self):
        said = self.setup()
        self.assertEqual(self.devices(), {**FOR_OBS, **OURS})
        self.assertEqual(set(self.files()), {OPTIONS, BOOT})
        self.assertIn("v4l2loopback", self.files()[BOOT].splitlines())
        for name, text in self.files().items():
            for part in name, *text.splitlines():
                self.assertIn(part, said)

        self.assertRegex(self.setup(), "(?s)nothing to change.*/dev/video20")
        self.setup("--undo")
        self.assertIn("nothing to change", self.setup("--undo"))
        self.assertEqual((self.files(), self.devices()), ({}, {}))
        self.assertEqual(self.calls(), ["load", "unload"])

    def test_asks_on_a_terminal(self):
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        os.write(keyboard, b"\ny\n")
        self.assertRegex(self.setup(status=1, stdin=terminal),
                         "(?s)This will.*Go on.*Nothing was changed")
        self.assertEqual((self.files(), self.calls()), ({}, []))
        self.setup(stdin=terminal)
        self.assertIn("video20", self.devices())

    def test_takes_a_piped_answer(self):
        for answer, status in ("no\n", 1), ("n", 1), ("\n", 1), ("yes\n", 0):
            with self.write("answer", answer).open() as pipe:
                self.setup(status=status, stdin=pipe)
            self.assertEqual(bool(self.files()), not status)

    def test_only_describes(self):
        self.assertRegex(self.setup("--describe"), "^This will")
        self.assertEqual((self.files(), self.calls()), ({}, []))

    def test_others_keep_their_devices(self):
        for options in ('video_nr=20 card_label="OBS Cam" exclusive_caps=1',
                        'video_nr=3,4 card_label="One two,Three"',
                        "devices=3 card_label=A,B\noptions v4l2loopback "
                        "card_label=C exclusive_caps=0,1",
                        "devices=1 video_nr=5,6 card_label=A,B",
                        "max_buffers=4", "devices=0"):
            self.write("etc/modprobe.d/other.conf",
                       f"options v4l2loopback {options}\n")
            self.reboot()
            files, devices = self.files(), self.devices()
            self.setup()
            self.reboot()
            self.assertIn("nothing to change", self.setup())
            ours = "video21" if "video20" in devices else "video20"
            self.assertEqual(self.devices(),
                             {**(devices or FOR_OBS),
                              ours: ("bilateralo1", "1")}, options)
            self.setup("--undo")
            self.assertEqual(self.files(), files)
            self.assertEqual("unload" in self.calls(), not devices)

    def test_labels_quoted_one_by_one(self):
        self.write("etc/modprobe.d/other.conf",
                   'options v4l2loopback devices=2 card_label="A a","B b"\n')
        self.setup()
        self.assertEqual(sorted(label for label, _ in self.devices().values()),
                         ["A a", "B b", "bilateralo1"])

    def test_default_device_that_another_loads(self):
        self.write("etc/modules", "v4l2loopback\n")
        self.setup()
        self.assertEqual(set(self.devices()), {"video0", "video20"})

    def test_follows_a_change_in_the_others(self):
        self.setup()
        self.write("etc/modprobe.d/obs.conf", OBS + "\n")
        self.setup()
        self.reboot()
        self.assertEqual(self.devices(), {"video20": ("OBS Cam", "1"),
                                          "video21": ("bilateralo1", "1")})

    def test_loaded_for_others(self):
        self.write("etc/modprobe.d/obs.conf", OBS + "\n")
        self.reboot()
        self.assertIn("comes after a reboot", self.setup())
        self.assertEqual(self.calls(), [])

        self.write("dev/v4l2loopback", "")
        self.stand_in("v4l2loopback-ctl", CONTROL)
        self.assertIn("is /dev/video7", self.setup())
        self.assertEqual(self.devices()["video7"], ("bilateralo1", "1"))
        self.setup("--undo")
        self.assertEqual(self.devices(), {"video20": ("OBS Cam", "1")})

    def test_undo_keeps_a_device_that_it_did_not_make(self):
        theirs = self.write("etc/modprobe.d/own.conf",
                            "options v4l2loopback card_label=bilateralo1\n")
        self.reboot()
        theirs.unlink()
        self.setup()
        self.setup("--undo")
        self.assertEqual((list(self.devices()), self.calls()),
                         (["video0"], []))

    def test_undo_while_in_use(self):
        self.setup()
        self.write("busy", "")
        self.assertIn("goes at the next reboot", self.setup("--undo"))
        self.assertEqual(self.files(), {})

    def test_configuration_that_leaves_no_room(self):
        for name, line, words in (
                ("a", "options v4l2loopback devices=8", "at most 8"),
                ("a", "options v4l2loopback video_nr=ten", '"ten"'),
                ("a", "blacklist v4l2loopback", "blacklists"),
                ("zzz", "options v4l2loopback devices=1", "overrule")):
            path = self.write(f"etc/modprobe.d/{name}.conf", line + "\n")
            self.assertIn(words, self.setup(status=1))
            path.unlink()
            self.assertEqual((self.files(), self.calls()), ({}, []))

    def test_installs_the_module(self):
        (self.root / "installed").unlink()
        self.assertIn("akmod-v4l2loopback", self.setup(status=1))
        self.stand_in("apt-get", "echo E: Unable to locate package; exit 100")
        self.assertIn("Unable to locate", self.setup(status=1))
        self.assertEqual(self.files(), {})

        self.stand_in("dpkg-query", "[[ $4 == linux-image-amd64 ]] && "
                      "echo install ok installed")
        self.stand_in("apt-get", """
            [[ -f tried ]] || { touch tried; echo E: Could not get lock
                                exit 100; }
            echo "$*" >>calls; touch installed""")
        self.assertIn("Waiting", self.setup())
        self.assertRegex(self.calls()[1], "install .*v4l2loopback-dkms "
                         "linux-headers-6.1.0-9-amd64 linux-headers-amd64$")
        self.assertIn("video20", self.devices())

    def test_secure_boot(self):
        self.write("refusal", "Operation not permitted")
        self.assertNotIn("mokutil", self.setup(status=1))
        self.write("sys/kernel/security/lockdown", "none [integrity]")
        for refusal in ("Operation not permitted",
                        "Required key not available",
                        "Key was rejected by service"):
            self.write("refusal", f"could not insert: {refusal}")
            self.assertIn("mokutil --import /var/lib/dkms/mok.pub",
                          self.setup(status=1))
        self.write("var/lib/shim-signed/mok/MOK.der", "")
        self.assertIn("MOK.der", self.setup(status=1))
        self.assertEqual(set(self.files()), {OPTIONS, BOOT})


if __name__ == "__main__":
    main()
