"""A model's XML as exporters write it, within fixed limits, with the place of every element."""

import math
import os
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import cast
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from gait_opt.errors import InputError
from gait_opt.files import check_limit, read_start
from gait_opt.robots.reading.description import Notes
from gait_opt.shell import command_line
from gait_opt.text import decode, encoding_of

DECLARATION = re.compile(r"<\?xml\s[^>]*>")
LFS_POINTER = b"version https://git-lfs"
NOT_PULLED = "is only a Git LFS pointer; run 'git lfs pull' in its repository"
_NOT_READ = ("gazebo", "ros2_control", "transmission", "visual", "custom")

# Reading stops as soon as a model passes one of these.
MAX_BYTES = 5_000_000
MAX_INCLUDES = 50
MAX_LINKS = 500
MAX_SHAPES = 5_000
MAX_ELEMENTS = 50_000
MAX_DEPTH = 100


class Node(Element):
    """An element that knows where it stands, such as `biped.urdf line 12`."""

    place = ""

    def numbers(self, attribute: str, count: int = 1) -> list[float] | None:
        """The attribute's finite numbers, or None if it is absent."""
        if (text := self.get(attribute)) is None:
            return None
        try:
            values = [float(word) for word in text.split() if "_" not in word]
        except ValueError:
            values = []
        if len(values) != count or not all(map(math.isfinite, values)):
            wanted = "a number" if count == 1 else f"{count} numbers with spaces between them"
            raise InputError(
                f"{self.place}: {attribute} of <{self.tag}> is {text!r:.60}; write {wanted}, "
                "with a point for decimals"
            )
        return values

    def number(self, attribute: str, default: float = 0) -> float:
        """The attribute's one finite number, or the `default` if it is absent."""
        return (self.numbers(attribute) or [default])[0]


def nodes(elements: Iterable[Element]) -> list[Node]:
    """The elements of a tree from `read_xml`, typed as the nodes that they are."""
    return cast(list[Node], list(elements))


def remove(root: Element, *tags: str) -> None:
    """Take the elements with these tags out of the tree, at any depth."""
    for parent in list(root.iter()):
        parent[:] = [child for child in parent if child.tag not in tags]


def require_unique_names(elements: list[Node]) -> None:
    """Refuse two of `elements` with one name."""
    counts = Counter(element.get("name") for element in elements)
    for element in reversed(elements):
        if (name := element.get("name")) and counts[name] > 1:
            raise InputError(f"{element.place}: a second <{element.tag}> is named {name!r}; rename one")


def is_xml(path: Path) -> bool:
    """Whether the file begins with a tag, in any encoding."""
    return (decode(read_start(path, 4096)) or "").lstrip().startswith("<")


def read_xml(path: Path, notes: Notes) -> Node:
    """The file's root, with an MJCF's includes in their places."""
    return _Reader(path, notes).read(path, 0)


def parse_xml(content: bytes, name: Path) -> Node:
    """The root of a model that is in no file. Its includes are left as they are."""
    check_limit(str(name), len(content), MAX_BYTES, "bytes")
    return _Reader(name, Notes()).parse(content.decode(errors="replace"), name, 0)


class _Reader:
    """A reader of one model, which counts what a file and its includes hold together."""

    def __init__(self, main: Path, notes: Notes) -> None:
        self._notes = notes
        self._main, self._bytes, self._elements = main, 0, 0
        self._files: list[Path] = []

    def read(self, path: Path, depth: int) -> Node:
        content = read_start(path, MAX_BYTES + 1)
        self._bytes += len(content)
        check_limit(str(path), self._bytes, MAX_BYTES, "bytes, with its includes")
        self._files.append(path.resolve())
        if content.startswith(LFS_POINTER):
            raise InputError(f"{path} {NOT_PULLED}")
        if (text := decode(content)) is None:
            raise InputError(f"{path} is not text; give a URDF or an MJCF")
        root = self.parse(text, path, depth)
        plain = all(value.isascii() for one in root.iter() for value in one.attrib.values())
        if not (plain or content.isascii() or encoding_of(content)[1]):
            self._notes.add(f"{path} is not UTF-8. It is read as Windows-1252, so check its names")
        if root.tag in ("mujoco", "mujocoinclude"):
            self._include(root, path, depth)
        return root

    def _include(self, parent: Element, path: Path, depth: int) -> None:
        children: list[Element] = []
        for child in nodes(parent):
            if child.tag != "include":
                self._include(child, path, depth + 1)
                children.append(child)
                continue
            check_limit(child.place, len(self._files), MAX_INCLUDES, "includes")
            name = child.get("file", "").replace("\\", "/")
            places = [folder / name for folder in (self._main.parent, path.parent)]
            found = next(filter(os.path.isfile, places), None)
            if found is None:
                raise InputError(
                    f"{child.place}: the included file {name!r} is missing; put it at {places[0]}"
                )
            if found.resolve() in self._files:
                raise InputError(f"{child.place}: {name!r} is included twice, or in itself; remove this line")
            children += self.read(found, depth + 1)
        parent[:] = children

    def parse(self, text: str, path: Path, depth: int) -> Node:
        # Without namespaces, since Gazebo's prefixes often go undeclared.
        parser, builder = expat.ParserCreate("utf-8"), TreeBuilder(element_factory=Node)
        open_tags: list[str] = []

        def start(tag: str, attributes: dict[str, str]) -> None:
            self._elements += 1
            open_tags.append(tag)
            node = cast(Node, builder.start(tag, attributes))
            node.place = f"{path} line {parser.CurrentLineNumber}"
            check_limit(node.place, depth + len(open_tags), MAX_DEPTH, "levels of nesting")
            check_limit(node.place, self._elements, MAX_ELEMENTS, "elements")
            is_macro = tag.startswith("xacro:") or any("${" in value for value in attributes.values())
            if is_macro and not set(open_tags) & set(_NOT_READ):
                expand = command_line("robot", path, "--expand-xacro", "robot.urdf")
                risk = "this is a xacro file. Expanding it runs its code"
                raise InputError(f"{node.place}: {risk}. If you trust it: {expand}")

        def refuse_entity(name: str, *_: object) -> None:
            raise InputError(f"{path}: the XML entity {name!r} is not read; write its text in its place")

        parser.StartElementHandler = start
        parser.EndElementHandler = lambda _tag: builder.end(open_tags.pop())
        parser.EntityDeclHandler = refuse_entity
        # MuJoCo and ROS take "--" in a comment, and a declaration that is not first. XML does not.
        text = re.sub(r"<!--.*?(-->|\Z)", lambda comment: "\n" * comment[0].count("\n"), text, flags=re.S)
        text = DECLARATION.sub("", text[:4096], count=1) + text[4096:]
        try:
            parser.Parse(text.strip("\ufeff\x1a\0").encode(errors="replace"), True)
        except expat.ExpatError as error:
            raise InputError(
                f"{path} line {error.lineno}: not valid XML ({expat.ErrorString(error.code)}); "
                "check the tags and quotes up to here"
            ) from error
        return cast(Node, builder.close())
