"""A MkDocs hook that adds the pages which are made from the code, or from files outside docs/."""

import ast
import re
from pathlib import Path

import griffe
from mkdocs.structure.files import File

import gait_opt.cec
from gait_opt.config.defaults import CONFIGS
from gait_opt.config.loading import load_config
from gait_opt.config.settings import Section
from gait_opt.gaits.families import FAMILIES

ROOT = Path(__file__).parents[2]
PACKAGE = griffe.load("gait_opt", search_paths=[ROOT])


def table(head, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [head, ["---"] * len(head), *rows])


def from_root(name):
    """A page beside docs/, with its links as they are from inside."""
    return (
        (ROOT / name).read_text("utf-8").replace("](docs/", "](").replace("](CONTRIBUTING", "](contributing")
    )


def allowed(schema):
    """What a field's JSON schema allows, in words."""
    if "anyOf" in schema:
        return ", or ".join(filter(None, map(allowed, schema["anyOf"])))
    if "prefixItems" in schema:
        return f"a pair, {allowed(schema['prefixItems'][0])}"
    if "enum" in schema or schema.get("type") == "null":
        return ", ".join(f"`{choice}`" for choice in schema.get("enum", ["null"]))
    words = {"minimum": "from", "exclusiveMinimum": "above", "maximum": "up to"}
    return " ".join(f"{word} {schema[key]:,g}" for key, word in words.items() if key in schema)


def key_rows(section, prefix=""):
    fields, schema = PACKAGE["config.settings"][type(section).__name__], type(section).model_json_schema()
    for name, value in section.model_dump(mode="json").items():
        if isinstance(inner := getattr(section, name), Section):
            yield from key_rows(inner, f"{prefix}{name}.")
        else:
            default = "" if isinstance(value, dict) else f"`{'null' if value is None else value}`"
            meaning = " ".join(fields[name].docstring.value.split())
            key = f'<code style="white-space: nowrap">{prefix}{name}</code>'
            yield key, meaning, default, allowed(schema["properties"][name])


def config_keys():
    keys = table(("Key", "Meaning", "Default", "Allowed"), key_rows(load_config("default")))
    files = (
        f"## {one.stem}\n\n```yaml\n{one.read_text('utf-8')}```" for one in sorted(CONFIGS.glob("*.yaml"))
    )
    opening = "A name's ending gives its unit. [Configs](configuration.md) says how to set them."
    return "\n\n".join(["# Config keys", opening, keys, *files])


def parameters():
    parts = [
        "# Gait parameters",
        "Bounds and start values in s or m are a NAO's, and are [scaled](robots.md#size).",
        "L is the leg's length, and T is the root of L over g.",
    ]
    for family in FAMILIES.values():
        rows = (
            (f"`{one.name}`", one.meaning, one.unit, "{:g} to {:g}".format(*one.bounds), start_of(one))
            for one in family.parameters
        )
        parts += [f"## {family.name}", table(("Name", "Meaning", "Unit", "Bounds", "Start"), rows)]
    return "\n\n".join(parts)


def start_of(parameter):
    return "random" if parameter.start is None else f"{parameter.start:g}"


def api():
    parts = ["# API reference", "These names are stable. All other modules are internal."]
    for module in (gait_opt, gait_opt.cec):
        parts += [f"## {module.__name__}", *(f"::: {module.__name__}.{name}" for name in module.__all__)]
    return "\n\n".join([*parts, "## What gait_problem returns", "::: gait_opt.api.problem.GaitProblem"])


def examples():
    parts = ["# Examples", "Run any of these in `examples/`, or in a copy of it. Each takes under a minute."]
    for script in sorted((ROOT / "examples").glob("*.py")):
        source = script.read_text("utf-8")
        code = re.sub(r'\A""".*?"""\s*', "", source, flags=re.DOTALL)
        parts += [f"## {script.name}", ast.get_docstring(ast.parse(source)), f"```python\n{code}```"]
    return "\n\n".join(parts)


def on_files(files, config):
    pages = {
        "index.md": from_root("README.md"),
        "contributing.md": from_root("CONTRIBUTING.md"),
        "config-keys.md": config_keys(),
        "parameters.md": parameters(),
        "api.md": api(),
        "examples.md": examples(),
    }
    for name, text in pages.items():
        files.append(File.generated(config, name, content=text))
    return files
