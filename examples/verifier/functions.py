"""Verifies a function against its contract, or infers a contract for it."""

from collections.abc import Iterator
from dataclasses import replace

from linnet import And, Exists, Expr, Or, Star, Var, emp

from contracts import RESULT, Contract
from effects import effects
from expressions import Evaluator, known
from source import Node, place_of
from state import Failure, Prover, State, Value, is_spatial
from statements import Executor, Exit


def entry_values(contract: Contract) -> dict[Expr, Expr]:
    return {Var(name): Var(f"{name}'old") for name in contract.parameters}


def run_body(evaluator: Evaluator, function: Node, contract: Contract) -> Iterator[Exit]:
    """The paths through the function from its precondition. Each that needs a value has one."""
    effects(function.body)
    entry, state = entry_values(contract), State()
    names = evaluator.source.parameters(function.decl.type)  # a prototype may have had others
    for (name, kind), term in zip(names.items(), entry.values()):
        state = known(state.bind(name, Value(kind, term)), Value(kind, term))
    for start in state.assume(contract.requires.substitute(entry)):
        for exit in Executor(evaluator, contract).run(function.body, start):
            if exit.value.type == contract.returns:
                yield exit
            else:
                evaluator.prover.refute(exit.state, exit.place or place_of(function),
                                        "the function may end without a result")


def verify(evaluator: Evaluator, function: Node, contract: Contract) -> None:
    for exit in run_body(evaluator, function, contract):
        goal = contract.ensures.substitute(entry_values(contract) | {RESULT: exit.value.term})
        evaluator.prover.prove(exit.state, goal, exit.place or place_of(function),
                               "the postcondition may not hold")


def plain_names(formula: Expr, contract: Contract) -> dict[Expr, Expr]:
    """The parameters' names for their entry values, and short new ones for other variables."""
    names = {term: parameter for parameter, term in entry_values(contract).items()}
    taken = {*contract.parameters, *(ghost.name for ghost in contract.ghosts())}
    for variable in formula.free_variables():
        if variable not in names and "'" in variable.name:
            stem = variable.name.partition("'")[0]
            name = next(f"{stem}{i}" for i in range(1, len(taken) + 2) if f"{stem}{i}" not in taken)
            taken.add(name)
            names[variable] = Var(name)
    return names


def precondition_of(exit: Exit, contract: Contract) -> Expr:
    """What one path lacked, and those of its branch conditions that are about the entry state."""
    spatial = [need for need in exit.state.needs if is_spatial(need)]
    visible = {*entry_values(contract).values(), *Star(spatial).free_variables()}
    conditions = [need for need in exit.state.needs
                  if not is_spatial(need) and visible.issuperset(need.free_variables())]
    formula = Or(case.formula() for case in State().assume(*spatial, *conditions))
    return formula.substitute(plain_names(formula, contract))


def postcondition_of(exit: Exit, contract: Contract) -> Expr:
    formula = exit.state.formula()
    if contract.returns != "void":
        formula = And(formula, RESULT == exit.value.term)
    names = plain_names(formula, contract)
    return Exists([name for name in names.values() if name.name not in contract.parameters],
                  formula.substitute(names))


def infer(evaluator: Evaluator, function: Node, signature: Contract) -> Contract:
    """Abduction proposes a precondition for each path, and a second run checks each proposal."""
    session = evaluator.prover.session
    abducer = Evaluator(evaluator.source, evaluator.contracts, Prover(session, abducing=True))
    proposals = [precondition_of(exit, signature)
                 for exit in run_body(abducer, function, signature)]
    possible = [proposal for proposal in dict.fromkeys(proposals)
                if session.check_sat(proposal).verdict != "unsat"]
    requires, ensures, failures = [], [], []
    for proposal in possible or [emp]:
        contract = replace(signature, requires=proposal)
        try:
            ensures += [postcondition_of(exit, contract)
                        for exit in run_body(evaluator, function, contract)
                        if session.check_sat(exit.state.formula()).verdict != "unsat"]
            requires.append(proposal)
        except Failure as failure:
            failures.append(failure)
    if not requires:
        raise failures[0]
    return replace(signature, requires=Or(requires), ensures=Or(ensures))
