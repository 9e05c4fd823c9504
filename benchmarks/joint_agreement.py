"""How alike the leg joints of a maker's MJCF and of our model of it move. Prints a Markdown table.

python -m benchmarks.joint_agreement MODEL...

Both have their torso fixed in the air, and get the same targets: waves of 0.3 rad, at about 1 Hz.
"""

import sys
from pathlib import Path

from tests.robots.hanging import largest_differences

if __name__ == "__main__":
    print("| Model | Joint | At the maker's step (rad) | At 10 ms (rad) |\n|---|---|--:|--:|")
    for path in map(Path, sys.argv[1:]):
        fine, usual = largest_differences(path), largest_differences(path, 0.01)
        worst = max(fine, key=fine.get)
        print(f"| {path.parent.name}/{path.name} | {worst} | {fine[worst]:.3f} | {max(usual.values()):.3f} |")
