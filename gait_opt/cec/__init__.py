"""The CEC2006, CEC2010 and CEC2017 suites of constrained test functions, as `Problem`s."""

from gait_opt.cec.suites import load, names

__all__ = ["load", "names"]
