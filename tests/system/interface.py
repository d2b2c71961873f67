"""What a build offers to its users, as lines of "subject: fact fact ...".

Run as a program, with BUILD set, it prints the record of a release."""

import os
import re
import tempfile
from pathlib import Path

from support import ROOT, run

BUILD = Path(os.environ["BUILD"]).resolve()
HEADER = ROOT / "src/bilateralo1.h"
DATA = ROOT / "tests/data"
GL_PLUGIN = BUILD / "gst/gl/libgstglbilateralo1.so"
CAMERA = BUILD / "src/programs/bilateralo1-camera"
# These align doubles differently: to 4 bytes in the first, and 8 in the rest.
NARROW_TARGETS = ("i686-linux-gnu", "armv7-linux-gnueabihf",
                  "i686-windows-gnu", "wasm32")


def run_c(source):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.c").write_text(
            f'#include <stdio.h>\n#include "{HEADER}"\n{source}')
        return run("cc -std=c11 main.c && ./a.out", folder).splitlines()


def describe(plugin, presets):
    """Fails on any warning, such as one about a line of a preset file."""
    with tempfile.TemporaryDirectory() as home:
        folder = Path(home, "gstreamer-1.0/presets")
        folder.mkdir(parents=True)
        for name, text in presets.items():
            (folder / name).write_text(text)
        return sorted(run(
            f"tests/describe {plugin}", BUILD, XDG_DATA_HOME=home,
            GST_PRESET_PATH=None, G_DEBUG="fatal-warnings",
            GST_PLUGIN_PATH_1_0=BUILD / "gst", GST_PLUGIN_SYSTEM_PATH_1_0="",
            GST_REGISTRY_1_0=f"{home}/registry", GST_DEBUG=None).splitlines())


def preset_files(folder):
    return {path.name: path.read_text() for path in folder.glob("*.prs")}


def elements():
    saved = (DATA / "saved-presets.prs").read_text()
    return describe("bilateralo1", preset_files(DATA / "presets-0.3") | {
        f"{name}.prs": saved.replace("GstBilateralO1", name)
        for name in ("GstBilateralO1", "GstBilateralO1Joint")})


def saved_presets():
    """What the preset files that each release wrote set, once loaded."""
    return [f"{folder.name} {line}"
            for folder in sorted(DATA.glob("presets-*"))
            for line in describe("bilateralo1", preset_files(folder))
            if " preset mine: " in line]


def gl_elements():
    return describe("glbilateralo1", {}) + [exports_of(GL_PLUGIN)]


def camera_flags():
    """Each long flag, its short form, and whether it needs a value."""
    flags = re.findall(r"^  (?:(-\w), )?(--[\w-]+)(=?)",
                       run(f"'{CAMERA}' --help", LC_ALL="C"), re.M)
    return [f"camera flag {name}: {'value' if value else 'switch'} {short}"
            .rstrip() for short, name, value in flags]


def commands():
    """Those that ./run dispatches, and the options in its help."""
    cases = (ROOT / "run").read_text().rpartition("\ncase ")[2]
    names = " ".join(re.findall(r"^  ([\w |-]+)\)", cases, re.M))
    options = sorted(set(re.findall(r"--[a-z]+", run("./run help", ROOT))))
    return ["run commands: " + names.replace(" |", ""),
            "run options: " + " ".join(options)]


def exports_of(library):
    names = re.findall(r" T ([a-z]\w+)",
                       run(f"nm -D --defined-only '{library}'"))
    return f"exports {library.name}: {' '.join(names)}"


def exports():
    return [exports_of(BUILD / path) for path in (
        "src/libbilateralo1.so", "gst/libgstbilateralo1.so")]


def expressions_for(subject):
    """Takes "constant NAME", "struct TYPE" or "field TYPE.NAME". Gives the
    label and the C expression of each of its facts."""
    kind, name = subject.split()
    struct, _, field = name.partition(".")
    return {
        "constant": {"": name},
        "struct": {"size=": f"sizeof ({name})"},
        "field": {"offset=": f"offsetof ({struct}, {field})",
                  "size=": f"sizeof ((({struct} *) 0)->{field})"},
    }[kind]


def evaluate(expressions, target):
    """For another target they are only compiled, and read from the result."""
    values = f"const int values[] = {{ {', '.join(expressions)} }};"
    if not target:
        return run_c(
            f"{values} int main (void) {{ for (int i = 0; i < "
            f'{len(expressions)}; i++) printf ("%d\\n", values[i]); }}')
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.c").write_text(f'#include "{HEADER}"\n{values}')
        code = run(f"clang --target={target} -std=c11 -ffreestanding -S "
                   "-emit-llvm -o - main.c", folder)
    return re.findall(r"i32 (-?\d+)", re.search("^@values.*", code, re.M)[0])


def measure(subjects, target=None):
    facts = {subject: expressions_for(subject) for subject in subjects}
    values = iter(evaluate(
        [each for own in facts.values() for each in own.values()], target))
    return [f"{target + ' ' if target else ''}{subject}: "
            + " ".join(label + next(values) for label in own)
            for subject, own in facts.items()]


def header():
    text = re.sub(r"/\*.*?\*/", "", HEADER.read_text(), flags=re.S)
    subjects = [f"constant {name}"
                for name in dict.fromkeys(re.findall(r"\bBO1_\w+", text))
                if not re.match("BO1_(API|BUILDING|HIDDEN|UNNAMED|VERSION)",
                                name)]
    for body, struct in re.findall(r"struct {(.*?)} (\w+);", text, re.S):
        subjects.append(f"struct {struct}")
        subjects += [f"field {struct}.{name}"
                     for name in re.findall(r"(\w+)(?:\[\w+\])?[,;]", body)
                     if not name.startswith("reserved")]
    declarations = re.findall(
        r"^(?:BO1_API |(?=typedef [^;{]*\())([^;]*;)", text, re.M)
    layouts = [each for each in subjects if not each.startswith("constant")]
    return measure(subjects) + [
        line for target in NARROW_TARGETS
        for line in measure(layouts, target)] + [
        "declaration: " + " ".join(each.split()) for each in declarations]


if __name__ == "__main__":
    print(*elements(), *saved_presets(), *gl_elements(), *camera_flags(),
          *commands(), *exports(), *header(), sep="\n")
