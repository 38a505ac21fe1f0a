"""One module for each section of the report. Its `report(arguments)` yields blocks of Markdown."""
