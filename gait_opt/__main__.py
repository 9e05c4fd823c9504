"""Where `gait-opt` and `python -m gait_opt` begin. Nothing is imported before Ctrl-C is provided for."""

import gc
import os
import sys


def main() -> None:
    # Our matrices are small. More threads would only spin, on every core, as NumPy and SciPy are loaded.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # Imports make many objects and little garbage.
    try:
        from gait_opt.cli.main import main as run_command

        run_command()
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        gc.freeze()  # Python would search them all for garbage once more, as it exits.


if __name__ == "__main__":
    main()
