"""Configs, scoring, the search loop and the files of a run."""
