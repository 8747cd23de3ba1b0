"""The Python package, from the build folder."""

import gc
import multiprocessing
import operator
import os
import pickle
import re
import resource
import signal
import subprocess
import sys
import threading
import time
import unittest
from xml.etree import ElementTree

import linnet
from command import HARD, LISTS, NEEDS_LEMMA, ROOT, VALID
from linnet import (And, Exists, ForAllIn, In, Kind, Or, PointsTo, Predicate, Session, Size, Star,
                    Var, Vars, emp, nil)

x, y, u, n, v, vs, ws = Vars("x y u n v vs ws")
ls = Predicate("ls")


def with_lists() -> Session:
    session = Session(certificates=True)
    session.run(LISTS)
    return session


SHARED = with_lists()


def ask_shared(length: int) -> linnet.Answer:
    return SHARED.check_entailment(ls(x, nil, length), ls(x, nil, 2))


def ask_anew(left: linnet.Expr) -> linnet.Answer:
    return with_lists().check_sat(left)


class Expressions(unittest.TestCase):
    def test_operators_build_what_they_show(self) -> None:
        cell = PointsTo(x + 1, "node", None)
        for expr, text in [
                (2 * (n - 1) + -n // 3 - (1 - abs(n) % 2), "2*(n-1)+(-n)/3-(1-(abs(n)%2))"),
                ((cell * ls(y, nil, 10**30) & (n > 0)) | emp,
                 f"x+1->node{{nil}} * ls(y,nil,{10**30}) & n>0 \\/ emp"),
                (~((n == 1) & (0 < n)), "!(n=1 & n>0)"),
                ([1] + vs == [v, vs[0]], "[1]+vs=[v,vs[0]]"),
                (ForAllIn(v, {2, 1}, In(v, linnet.ToSet(vs))), "(forall v in {1,2}. v in set(vs))"),
                ("ls(x,y,n)" * cell & v, "(ls(x,y,n)) * x+1->node{nil} & v=true"),
                (And(Star(), Or([]), linnet.Distinct(x, y)), "emp & false & distinct([x,y])")]:
            self.assertEqual(str(expr), text)

    def test_what_python_cannot_overload_is_refused(self) -> None:
        for mistake in (lambda: 0 < n < 3, lambda: (n > 0) and (n < 3),
                        lambda: operator.contains(vs, v),  # type: ignore[arg-type]
                        lambda: operator.add(n, 0.5), lambda: n + "m",
                        lambda: PointsTo(x, "node", next=y), lambda: bool(SHARED.check_sat(emp))):
            self.assertRaises(TypeError, mistake)
        self.assertRaises(linnet.MisuseError, str, Var("x) * ls(y"))
        self.assertRaises(ValueError, str, Var("x\0y"))

    def test_expressions_are_values(self) -> None:
        self.assertEqual({ls(x, y, 1): "found"}[ls(Var("x"), y, 1)], "found")
        self.assertTrue(x in [y, x] and x not in [y, "x", 1.5])
        self.assertTrue(pickle.loads(pickle.dumps(ls(x, y, n + 1))).same(ls(x, y, n + 1)))

    def test_inspection_and_substitution(self) -> None:
        formula = SHARED.parse("exists u. x->node{u} * ls(u,y,n)")
        cell, call = formula.parts[-1].parts
        self.assertEqual((formula.kind, cell.name, call.kind), (Kind.EXISTS, "node", Kind.CALL))
        self.assertEqual(formula.free_variables(), (x, y, n))
        self.assertRegex(str(formula.substitute({y: u, n: 2})),
                         r"^\(exists (u'\d+)\. x->node{\1} \* ls\(\1,u,2\)\)$")

    def test_a_long_chain_is_flat_and_a_deep_tree_is_an_exception(self) -> None:
        chain, deep = emp, n > 0
        for i in range(2000):
            chain = PointsTo(Var(f"x{i}"), "node", Var(f"x{i + 1}")) * chain
            deep = ~deep
        self.assertEqual(SHARED.check_entailment(chain, "ls(x0,x2000,2000)").verdict, "valid")
        self.assertRaises((RecursionError, linnet.InputError), SHARED.check_sat, deep)

    def test_the_kinds_are_those_of_the_header(self) -> None:
        declared = re.findall(r"LINNET_EXPR_(\w+) = (\d+)", (ROOT / "include/linnet.h").read_text())
        self.assertEqual([(kind.name, str(kind.value)) for kind in Kind], declared)


class Queries(unittest.TestCase):
    def test_a_text_gives_one_answer_for_each_query(self) -> None:
        answers = Session().run(LISTS + NEEDS_LEMMA + "checksat ls(x,y,-1); checksat emp;")
        self.assertEqual([(a.verdict, a.line) for a in answers],
                         [("valid", 3), ("unsat", 4), ("sat", 4)])
        self.assertEqual(answers[0].lemmas[0].kind, Kind.ENTAILS)
        answers = Session().run((ROOT / "examples/append.smt2").read_bytes())
        self.assertEqual([answer.verdict for answer in answers], ["unsat", "sat"])

    def test_an_error_has_its_place_and_the_answers_before_it(self) -> None:
        session = with_lists()
        with self.assertRaises(linnet.InputError) as raised:
            session.run(VALID + "checkentail tree(x) |- emp;")
        error = pickle.loads(pickle.dumps(raised.exception))
        self.assertEqual((error.line, error.column, len(error.answers)), (2, 13, 1))
        self.assertIn("unknown predicate 'tree'", str(error))
        self.assertRaises(linnet.MisuseError, session.pop)
        self.assertRaises(linnet.MisuseError, Session, timeout=-1)
        session.close()
        self.assertRaises(linnet.MisuseError, session.run, VALID)

    def test_contents_frames_and_abduction(self) -> None:
        session, items = Session(), Predicate("items")
        node = session.record("node", next="node", value="int")
        session.define(items(x, vs), (x == nil) & (vs == []) | Exists(
            [u, v, ws], PointsTo(x, node, u, v) * items(u, ws) & (vs == [v] + ws)))
        first = Exists([u, v], PointsTo(x, node, value=v, next=u))
        [case] = session.infer_frame(items(x, vs) & (Size(vs) > 1), first).cases
        self.assertEqual(set(case.witnesses), {"u", "v"})
        self.assertEqual(session.check_sat(case.with_witnesses & (u == nil)).verdict, "unsat")
        answer = session.abduce(emp, first)
        assert answer.missing is not None
        self.assertEqual(answer.missing.free_variables(), (x, *answer.fresh))

    def test_a_model_has_values_and_draws_itself(self) -> None:
        model = SHARED.check_sat(ls(x, nil, 1) & (n == -2**70) & (vs == [1, 2])).model
        assert model is not None
        self.assertEqual((model[n], model["vs"], model.heap[model[x]]),
                         (-2**70, [1, 2], ("node", {"next": "nil"})))
        picture = ElementTree.fromstring(model._repr_svg_() or "")
        self.assertIn("next", "".join(picture.itertext()))

    def test_scopes_limits_and_certificates(self) -> None:
        session = with_lists()
        with session.scope():
            one = session.define(Predicate("one")(x), ls(x, nil, 1))
            certificate = session.prove_lemma("cell", one(x), "x->node{nil}").certificate or ""
            session.check_certificate(certificate)
            self.assertRaises(linnet.CertificateError, session.check_certificate, certificate,
                              LISTS + VALID)
        self.assertRaises(linnet.InputError, session.check_sat, one(x))
        session.configure(effort=100_000)
        self.assertEqual(session.run(HARD)[0].reason, "budget")

    def test_memory_stays_flat(self) -> None:
        def ask(times: int) -> int:
            for i in range(times):
                SHARED.infer_frame(ls(x, nil, i + 1), Exists(u, PointsTo(x, "node", u)))
                SHARED.check_entailment(ls(x, y, 1).substitute({y: nil}), emp)
                self.assertRaises(linnet.Error, SHARED.check_sat, ls(x))
            gc.collect()
            return sys.getallocatedblocks()

        blocks, peak = ask(300), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        self.assertLess(ask(3000) - blocks, 300)
        self.assertLess(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - peak, 2048)


class Concurrency(unittest.TestCase):
    def test_other_threads_run_and_can_cancel(self) -> None:
        session, answers = Session(timeout=None), []
        worker = threading.Thread(target=lambda: answers.extend(session.run(HARD + HARD)))
        worker.start()
        with self.assertRaisesRegex(linnet.MisuseError, "another thread"):
            while worker.is_alive():
                time.sleep(0.01)
                session.warnings
        session.cancel()
        worker.join()
        self.assertEqual([answer.reason for answer in answers], ["interrupted"])

    def test_ctrl_c_ends_a_query_and_spares_the_next(self) -> None:
        client = f"""if True:
            import linnet, signal
            signal.signal(signal.SIGINT, signal.default_int_handler)
            session = linnet.Session(timeout=None)
            try:
                print(flush=True)
                session.run({HARD!r})
            except KeyboardInterrupt:
                print(session.check_sat(True).verdict)"""
        with subprocess.Popen([sys.executable, "-c", client], stdout=subprocess.PIPE) as process:
            self.addCleanup(process.kill)
            assert process.stdout
            process.stdout.readline()
            time.sleep(0.3)
            os.kill(process.pid, signal.SIGINT)
            self.assertEqual(process.communicate(timeout=60)[0], b"sat\n")

    def test_sessions_expressions_and_answers_cross_processes(self) -> None:
        SHARED.check_certificate(ask_shared(2).certificate or "")  # so Z3 runs before the fork
        with multiprocessing.get_context("fork").Pool(2) as pool:
            answers = pool.map(ask_shared, [1, 2])
        self.assertEqual([answer.verdict for answer in answers], ["invalid", "valid"])
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            model = pool.apply(ask_anew, [ls(x, nil, 3)]).model
        self.assertEqual(model and len(model.heap), 3)
