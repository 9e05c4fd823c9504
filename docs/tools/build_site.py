"""Builds the manual as a site, in site/, with Zensical. Any warning fails the build.

python docs/tools/build_site.py

The site has the pages of docs/, and four more: the README, CONTRIBUTING, the API reference and the examples.
"""

import ast
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import gait_opt.cec

ROOT = Path(__file__).resolve().parents[2]


def from_root(name):
    """A page beside docs/, with its links as they are from inside."""
    text = (ROOT / name).read_text("utf-8")
    return text.replace("](docs/", "](").replace("](CONTRIBUTING", "](contributing")


def api():
    parts = ["# API reference", "These names are stable. All other modules are internal."]
    for module in (gait_opt, gait_opt.cec):
        parts += [f"## {module.__name__}", *(f"::: {module.__name__}.{name}" for name in module.__all__)]
    return "\n\n".join([*parts, "## What gait_problem returns", "::: gait_opt.api.gait_problem.GaitProblem"])


def examples():
    parts = ["# Examples", "Run any of these in `examples/`, or in a copy of it. Each takes under a minute."]
    for script in sorted((ROOT / "examples").glob("*.py")):
        source = script.read_text("utf-8")
        code = re.sub(r'\A""".*?"""\s*', "", source, flags=re.DOTALL)
        parts += [f"## {script.name}", ast.get_docstring(ast.parse(source)), f"```python\n{code}```"]
    return "\n\n".join(parts)


def main():
    pages = {
        "index.md": from_root("README.md"),
        "contributing.md": from_root("CONTRIBUTING.md"),
        "api.md": api(),
        "examples.md": examples(),
    }
    with tempfile.TemporaryDirectory() as folder:
        docs = shutil.copytree(ROOT / "docs", Path(folder, "docs"), ignore=shutil.ignore_patterns("tools"))
        shutil.copytree(
            ROOT / "gait_opt", Path(folder, "gait_opt"), ignore=shutil.ignore_patterns("__pycache__")
        )
        shutil.copy(ROOT / "docs/tools/zensical.toml", folder)
        for name, text in pages.items():
            (docs / name).write_text(text, "utf-8")
        if status := subprocess.call([sys.executable, "-m", "zensical", "build", "--strict"], cwd=folder):
            return status
        shutil.rmtree(ROOT / "site", ignore_errors=True)
        shutil.copytree(Path(folder, "site"), ROOT / "site")
    print(f"Open {ROOT / 'site/index.html'}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
