"""An exact parser for unification grammars: FF-DDM, NLTK's and PC-PATR's.

    >>> parser = ffddm.Parser(ffddm.Grammar.example("english"))
    >>> parse = parser.parse("He wanted to be a doctor.")
    >>> for tree in parse:
    ...     print(tree.pretty(), tree.features)

`ffddm.nltk` has a parser that can stand in for NLTK's.
"""

from ffddm import _core
from ffddm._errors import Diagnostic, Error, InputError, LimitError
from ffddm._generator import Generator, Realizations
from ffddm._grammar import Grammar
from ffddm._model import Model, Training, train
from ffddm._parse import Choice, Completion, Explanation, Parse, Parser, UnknownWord
from ffddm._tree import Tree
from ffddm._values import (Alternative, Expression, OneOf, OpenConstraint, OpenList, Structure,
                           Unknown)
from ffddm._words import Analysis, Token, WordForm, read_analysed

__version__ = _core.version
__all__ = ["Alternative", "Analysis", "Choice", "Completion", "Diagnostic", "Error", "Explanation",
           "Expression", "Generator", "Grammar", "InputError", "LimitError", "Model", "OneOf",
           "OpenConstraint", "OpenList", "Parse", "Parser", "Realizations", "Structure", "Token",
           "Training", "Tree", "Unknown", "UnknownWord", "WordForm", "read_analysed", "train"]

# Tracebacks and pickles then use the names that are here to stay.
for _name in __all__:
    globals()[_name].__module__ = __name__
