; Two list segments in SL-COMP's SMT-LIB. `A |- B` is asked as the satisfiability of A and not B.
(set-logic QF_SHID)
(declare-sort Ref 0)
(declare-datatypes ((Node 0)) (((node (next Ref)))))
(declare-heap (Ref Node))

(define-fun-rec ls ((from Ref) (to Ref)) Bool
  (or (and (= from to) (_ emp Ref Node))
      (exists ((u Ref)) (and (distinct from to) (sep (pto from (node u)) (ls u to))))))

(declare-const x Ref)
(declare-const y Ref)
(declare-const z Ref)

; unsat: a segment and the rest of a list make a list.
(push 1)
(assert (sep (ls x y) (ls y (as nil Ref))))
(assert (not (ls x (as nil Ref))))
(check-sat)
(pop 1)

; sat: z may lie inside the first segment.
(assert (sep (ls x y) (ls y z)))
(assert (not (ls x z)))
(check-sat)
(get-model)
