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


def run_c(source):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.c").write_text(
            f'#include <stdio.h>\n#include "{HEADER}"\n{source}')
        return run("cc -std=c11 main.c && ./a.out", folder).splitlines()


def describe(plugin, preset_files):
    """Fails on any warning, such as one about a line of a preset file."""
    with tempfile.TemporaryDirectory() as home:
        folder = Path(home, "gstreamer-1.0/presets")
        folder.mkdir(parents=True)
        for name, text in preset_files.items():
            (folder / name).write_text(text)
        return sorted(run(
            f"tests/describe {plugin}", BUILD, XDG_DATA_HOME=home,
            GST_PRESET_PATH=None, G_DEBUG="fatal-warnings",
            GST_PLUGIN_PATH_1_0=BUILD / "gst", GST_PLUGIN_SYSTEM_PATH_1_0="",
            GST_REGISTRY_1_0=f"{home}/registry", GST_DEBUG=None).splitlines())


def elements():
    saved = (DATA / "saved-presets.prs").read_text()
    return describe("bilateralo1", {
        f"{name}.prs": saved.replace("GstBilateralO1", name)
        for name in ("GstBilateralO1", "GstBilateralO1Joint")})


def saved_presets():
    """What the preset files that each release wrote set, once loaded."""
    return [f"{folder.name} {line}"
            for folder in sorted(DATA.glob("presets-*"))
            for line in describe("bilateralo1", {
                path.name: path.read_text() for path in folder.glob("*.prs")})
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


def measure(subjects):
    """Takes "constant NAME", "struct TYPE" and "field TYPE.NAME"."""
    body = ""
    for subject in subjects:
        kind, name = subject.split()
        struct, _, field = name.partition(".")
        form, values = {
            "constant": ("%ld", f"(long) {name}"),
            "struct": ("size=%zu", f"sizeof ({name})"),
            "field": ("offset=%zu size=%zu", f"offsetof ({struct}, {field}), "
                      f"sizeof ((({struct} *) 0)->{field})"),
        }[kind]
        body += f'printf ("{subject}: {form}\\n", {values});\n'
    return run_c(f"int main (void) {{ {body} }}")


def header():
    text = re.sub(r"/\*.*?\*/", "", HEADER.read_text(), flags=re.S)
    subjects = [f"constant {name}"
                for name in dict.fromkeys(re.findall(r"\bBO1_\w+", text))
                if name not in ("BO1_API", "BO1_BUILDING", "BO1_UNNAMED")]
    for body, struct in re.findall(r"struct {(.*?)} (\w+);", text, re.S):
        subjects.append(f"struct {struct}")
        subjects += [f"field {struct}.{name}"
                     for name in re.findall(r"(\w+)(?:\[\w+\])?[,;]", body)
                     if not name.startswith("reserved")]
    declarations = re.findall(
        r"^(?:BO1_API |(?=typedef [^;{]*\())([^;]*;)", text, re.M)
    return measure(subjects) + [
        "declaration: " + " ".join(each.split()) for each in declarations]


if __name__ == "__main__":
    print(*elements(), *saved_presets(), *gl_elements(), *camera_flags(),
          *commands(), *exports(), *header(), sep="\n")
