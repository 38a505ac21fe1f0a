"""Answers as text, JSON, SMT-LIB responses and pictures, and the files that they go to."""
