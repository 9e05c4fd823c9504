"""Printing a law and its guards as C, from the syntax tree of their Python."""
