"""The kinds of expression."""

from enum import IntEnum


class Kind(IntEnum):
    """As linnet_expr_kind in linnet.h, which shows the parts of each. Terms come before TRUE."""

    VARIABLE = 0
    NIL = 1
    INTEGER = 2
    PLUS = 3
    MINUS = 4
    NEGATE = 5
    TIMES = 6
    DIVIDE = 7
    REMAINDER = 8
    MIN = 9
    MAX = 10
    ABS = 11
    SET = 12
    BAG = 13
    SEQUENCE = 14
    TO_SET = 15
    TO_BAG = 16
    SIZE = 17
    REVERSE = 18
    INTERSECTION = 19
    ELEMENT = 20
    AT = 21
    TRUTH = 22
    TYPED = 23
    TRUE = 24
    FALSE = 25
    EQ = 26
    NE = 27
    LT = 28
    LE = 29
    GT = 30
    GE = 31
    IN = 32
    NOT_IN = 33
    SORTED = 34
    DISTINCT = 35
    DISJOINT = 36
    NOT = 37
    AND = 38
    OR = 39
    IMPLIES = 40
    EXISTS = 41
    FORALL = 42
    EXISTS_IN = 43
    FORALL_IN = 44
    EMP = 45
    POINTS_TO = 46
    CALL = 47
    WITHOUT = 48
    STAR = 49
    TEXT = 50
    ENTAILS = 51
