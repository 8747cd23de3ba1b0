"""Linnet proves and refutes entailments of separation logic with inductive predicates.

    answers = linnet.Session().run("checkentail n>0 |- n>=1;")
    assert answers[0].verdict == "valid"
"""

from . import _native
from .answer import Answer, Cell, FrameCase, Model, ModelValue
from .build import (And, At, Bag, Disjoint, Distinct, Exists, ExistsIn, ForAll, ForAllIn, Fresh,
                    Implies, In, Intersection, Make, Max, Min, Not, NotIn, Or, PointsTo, Predicate,
                    Record, Reverse, Seq, Set, Size, Sorted, Star, ToBag, ToSet, Truth, Typed,
                    Value, Var, Vars, Without, emp, nil)
from .errors import CertificateError, Error, InputError, LimitError, MisuseError
from .expr import Expr, Formula, Term
from .kind import Kind
from .session import Session

__version__ = _native.version
__all__ = ["And", "Answer", "At", "Bag", "Cell", "CertificateError", "Disjoint", "Distinct",
           "Error", "Exists", "ExistsIn", "Expr", "ForAll", "ForAllIn", "Formula", "FrameCase",
           "Fresh", "Implies", "In", "InputError", "Intersection", "Kind", "LimitError", "Make",
           "Max", "Min", "MisuseError", "Model", "ModelValue", "Not", "NotIn", "Or", "PointsTo",
           "Predicate", "Record", "Reverse", "Seq", "Session", "Set", "Size", "Sorted", "Star",
           "Term", "ToBag", "ToSet", "Truth", "Typed", "Value", "Var", "Vars", "Without", "emp",
           "nil"]
