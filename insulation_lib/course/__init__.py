"""Exercises, assignments with a personal worksheet for each student, and grading."""

from .class_folder import class_terms
from .classes import write_worksheets
from .economic import AssignedLine, Assignment, assignment
from .exercises import check
from .grading import Grades, grade
from .master import Chosen, Master
from .terms import Terms
from .worksheet import Worksheet

__all__ = [
    "AssignedLine",
    "Assignment",
    "Chosen",
    "Grades",
    "Master",
    "Terms",
    "Worksheet",
    "assignment",
    "check",
    "class_terms",
    "grade",
    "write_worksheets",
]
