"""The manual's property reference, held against the elements."""

import re
import unittest

from gi.repository import GObject

from gstreamer import Gst
from support import ROOT, main

PAGE = (ROOT / "docs/properties.md").read_text()
INHERITED = {"name", "parent", "qos", "context"}


def documented(element):
    """The name, values and default of each row that applies."""
    rows = {}
    for section in PAGE.split("\n## ")[1:]:
        title, _, text = section.partition("\n")
        if element in title.split() or (title == "Every element on the CPU"
                                        and element != "glbilateralo1"):
            for name, values, default in re.findall(
                    r"^\| `([a-z-]+)` \| (.*?) \| (.*?) \|", text, re.M):
                rows[name] = (values.replace("`", ""), default.strip("`"))
    return rows


def actual(element, spec):
    value = element.get_property(spec.name)
    if not spec.flags & GObject.ParamFlags.WRITABLE:
        return "read only", "none"
    if spec.value_type.is_a(GObject.TYPE_ENUM):
        choices = type(value).__enum_values__.values()
        return " ".join(each.value_nick for each in choices), value.value_nick
    if spec.value_type == GObject.TYPE_BOOLEAN:
        return "true false", str(value).lower()
    if spec.value_type == GObject.TYPE_STRING:
        return "text", value or "unset"
    return f"{spec.minimum:g} to {spec.maximum:g}", f"{value:g}"


class Reference(unittest.TestCase):
    maxDiff = None

    def test_every_property(self):
        factories = Gst.Registry.get().get_feature_list_by_plugin(
            "bilateralo1")
        self.assertEqual(len(factories), 8)
        factories += Gst.Registry.get().get_feature_list_by_plugin(
            "glbilateralo1")
        for factory in factories:
            element = factory.create()
            self.assertEqual(documented(factory.get_name()), {
                spec.name: actual(element, spec)
                for spec in element.list_properties()
                if spec.name not in INHERITED})

    def test_own_types_are_plugin_api(self):
        for name in "bilateralo1", "bilateralo1joint":
            element = Gst.ElementFactory.make(name)
            types = [element.__gtype__.parent] + [
                spec.value_type for spec in element.list_properties()
                if spec.value_type.is_a(GObject.TYPE_ENUM)]
            for each in types:
                self.assertTrue(Gst.type_is_plugin_api(each)[0], each.name)

    def test_every_link(self):
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
            for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)",
                                           page.read_text()):
                target = page.parent / name if name else page
                self.assertTrue(target.exists(), target)
                if anchor:
                    self.assertIn(anchor, [
                        title.lower().replace(" ", "-") for title in
                        re.findall(r"^#+ (.*)", target.read_text(), re.M)])


if __name__ == "__main__":
    main()
