"""Everything that a release offered is still there. Additions pass."""

import re
import sys
import unittest

import interface
from support import ROOT, main

RECORD = [line for path in sorted(ROOT.glob("tests/data/release-*.txt"))
          for line in path.read_text().splitlines()]


def recorded(*beginnings):
    return [line for line in RECORD if line.startswith(beginnings)]


def covers(fact, promise):
    """A range may grow; anything else must be the same."""
    new, old = (re.fullmatch(r"(\w+)=(.+)\.\.(.+)", each)
                for each in (fact, promise))
    if not new or not old:
        return fact == promise
    return (new[1] == old[1] and float(new[2]) <= float(old[2])
            and float(new[3]) >= float(old[3]))


class Release(unittest.TestCase):
    def assert_kept(self, promises, lines):
        offered = {}
        for line in lines:
            subject, _, facts = line.partition(": ")
            offered.setdefault(subject, []).extend(facts.split())
        lost = []
        for line in promises:
            subject, _, facts = line.partition(": ")
            lost += [f"{subject}: {promise}" for promise in facts.split()
                     if not any(covers(fact, promise)
                                for fact in offered.get(subject, []))]
        self.assertTrue(promises)
        self.assertFalse(lost, "released, but changed or gone")

    def assert_measures_kept(self, promises):
        self.assert_kept(promises, interface.measure(
            line.partition(": ")[0] for line in promises))

    def test_elements_and_presets(self):
        self.assert_kept(recorded("bilateralo1"), interface.elements())

    def test_saved_presets_load_whole(self):
        self.assert_kept(recorded("presets-"), interface.saved_presets())

    @unittest.skipUnless(interface.GL_PLUGIN.exists(), "it is not built")
    def test_opengl_plugin(self):
        self.assert_kept(recorded("glbilateralo1", "exports libgstgl"),
                         interface.gl_elements())

    @unittest.skipUnless(interface.CAMERA.exists(), "it is not built")
    def test_camera_flags(self):
        self.assert_kept(recorded("camera "), interface.camera_flags())

    def test_commands(self):
        self.assert_kept(recorded("run "), interface.commands())

    def test_exports(self):
        self.assert_kept(
            recorded("exports libbilateralo1", "exports libgstbilateralo1"),
            interface.exports())

    def test_constants(self):
        self.assert_measures_kept(recorded("constant "))

    @unittest.skipIf(sys.maxsize < 2**32, "the record is of 64-bit layouts")
    def test_layouts(self):
        self.assert_measures_kept(recorded("struct ", "field "))

    def test_layouts_of_32_bit_targets(self):
        for target in interface.NARROW_TARGETS:
            promises = recorded(f"{target} ")
            self.assert_kept(promises, interface.measure(
                (line.partition(": ")[0].removeprefix(f"{target} ")
                 for line in promises), target))

    def test_prototypes(self):
        """C refuses to declare a name again with another type."""
        declarations = "\n".join(
            line.partition(": ")[2] for line in recorded("declaration: "))
        uses = "".join(f"(void) sizeof &{name};"
                       for name in re.findall(r"bo1_\w+", declarations))
        self.assertTrue(uses)
        interface.run_c(f"int main (void) {{ {uses} }}\n{declarations}")


if __name__ == "__main__":
    main()
