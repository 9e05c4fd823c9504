"""`python -m gait_opt` is the `gait-opt` command."""

from gait_opt.cli.main import main

if __name__ == "__main__":
    main()
