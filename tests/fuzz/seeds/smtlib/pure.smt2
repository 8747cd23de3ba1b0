(set-option :print-success true)(declare-fun n () Int)(declare-const b Bool)
(define-fun f ((k Int) (c Bool)) Bool (forall ((j Int)) (=> c (< j (div k 3) (* 2 j)))))
(assert (! (let ((m (ite b n (- 1)))) (xor (f m (f n b)) (= (mod m 2) 1))) :named a))
(check-sat-assuming (b))(get-value (n (+ n 1) b))(echo "a""b")(reset-assertions)
