(define-const r Real (root-obj (+ (^ x 2) (- 3)) 2))
(assert (< r 1.7))
(check-sat)
