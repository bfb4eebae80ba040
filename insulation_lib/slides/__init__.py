"""A notebook's lesson, one screen at a time. docs/classroom.md says how screens are marked."""
