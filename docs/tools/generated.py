"""Writes the pages that are made from the code: docs/config-keys.md and docs/parameters.md.

python docs/tools/generated.py
"""

import ast
import inspect
from itertools import pairwise
from pathlib import Path

from gait_opt.config.defaults import TUNING
from gait_opt.config.loading import load_config
from gait_opt.config.schema import Section
from gait_opt.config.settings import keys_of
from gait_opt.gaits.families import FAMILIES

DOCS = Path(__file__).parents[1]
MARK = "<!-- Written by docs/tools/generated.py from the code. Edit that, not this page. -->"


def table(head, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [head, ["---"] * len(head), *rows])


def allowed(schema):
    """What a field's JSON schema allows, in words."""
    if "description" in schema:
        return schema["description"]
    if "anyOf" in schema:
        return ", or ".join(filter(None, map(allowed, schema["anyOf"])))
    if "prefixItems" in schema:
        return f"a pair, {allowed(schema['prefixItems'][0])}"
    if "enum" in schema or schema.get("type") == "null":
        return ", ".join(f"`{choice}`" for choice in schema.get("enum", ["null"]))
    words = {"minimum": "from", "exclusiveMinimum": "above", "maximum": "up to"}
    return " ".join(f"{word} {schema[key]:,g}" for key, word in words.items() if key in schema)


def meanings(kind):
    """The docstring under each of a class's fields."""
    statements = ast.parse(inspect.getsource(kind)).body[0].body
    return {
        field.target.id: " ".join(text.value.value.split())
        for field, text in pairwise(statements)
        if isinstance(field, ast.AnnAssign) and isinstance(text, ast.Expr)
    }


def key_rows(section, prefix=""):
    texts, schema = meanings(type(section)), type(section).model_json_schema()
    for name, value in section.model_dump(mode="json").items():
        if isinstance(inner := getattr(section, name), Section):
            yield from key_rows(inner, f"{prefix}{name}.")
        else:
            default = "" if isinstance(value, dict) else f"`{'null' if value is None else value}`"
            yield f"`{prefix}{name}`", texts[name], default, allowed(schema["properties"][name])


def config_keys():
    rows = list(key_rows(load_config("default")))
    is_tuning = {f"`{'.'.join(key)}`" for key in keys_of(TUNING["default"])}.__contains__
    head = ("Key", "Meaning", "Default", "Allowed")
    return [
        "# Config keys",
        "A name's ending gives its unit. The defaults are those of `configs/default.yaml`, and "
        "[Configs](configuration.md) says how to set a key.",
        table(head, (row for row in rows if not is_tuning(row[0]))),
        "## Tuning",
        "A run also stores how its search was tuned. Each gait family has its own values, and you should not "
        "need to change them.",
        table(head, (row for row in rows if is_tuning(row[0]))),
    ]


def parameters():
    parts = [
        "# Gait parameters",
        "Bounds and start values in s or m are a NAO's, and are [scaled](robots.md#size) for another robot. "
        "L is the leg's length,\nand T is the root of L over g.",
    ]
    for family in FAMILIES.values():
        rows = (
            (f"`{one.name}`", one.meaning, one.unit, bounds_of(one), start_of(one))
            for one in family.parameters
        )
        parts += [f"## {family.name}", table(("Name", "Meaning", "Unit", "Bounds", "Start"), rows)]
    return parts


def bounds_of(parameter):
    lower, upper = parameter.bounds
    return "fixed" if lower == upper else f"{lower:g} to {upper:g}"


def start_of(parameter):
    return "random" if parameter.start is None else f"{parameter.start:g}"


def pages():
    """The text of each page, by its name."""
    parts = {"config-keys.md": config_keys(), "parameters.md": parameters()}
    return {name: "\n\n".join([title, MARK, *rest]) + "\n" for name, (title, *rest) in parts.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).write_text(text, "utf-8", newline="\n")
