(declare-heap (Int Int))(declare-const |a b| Int)(define-sort S () Int) ; comment
(define-fun m ((z S)) Bool (ite (> z 0) (pto z (as sep.nil Int)) sep.emp))
(assert (exists ((u Int)) (not (=> (m u) (or (m |a b|) (distinct u 1 2))))))(check-sat)(reset)
