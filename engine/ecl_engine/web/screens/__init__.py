"""One file for each screen, or each part of a large one."""
