;;;; Checks on the data that Zot's macros build, written out, so that they run without Zot too.

(defun declare-as (variable kind &rest signature)
  (setf (gethash variable *arith-items*) (list kind signature)))

(model
  (check t (outcome 2 '(and (yesterday (and a (not |b c|))) (alwf (and |b c| (not a))))))
  (check '("------ time 0 ------" "A" "------ time 1 ------" "b c"
           "------ time 2 ------" "**LOOP**" "b c" "------ end ------")
         (history))
  (check nil (outcome 5 '(and (alwf a) (somf (not a)))))
  (check nil (probe-file "output.hist.txt"))
  (check t (outcome 2 '(and |a| (not a))))
  (check nil (outcome 2 '(or nil (not t) (not true)))))

;; A path that ends in a dead end counts, and a transition holds at every step up to the bound.
(model
  (let ((steps '((impl a (next b)) (impl b (next c)) (not c))))
    (check t (outcome 2 '(yesterday a) :transitions steps))
    (check nil (outcome 3 '(yesterday a) :transitions steps))
    (check t (outcome 3 '(yesterday a) :transitions steps :negate-transitions t))
    (check nil (outcome 3 '(yesterday (alwf a)) :transitions '(a) :negate-transitions t))))

(model
  (setf (gethash "MODE" *items*) '(idle busy done)
        *zot-item-constraints* '(and (impl mode_1 (not mode_0))))
  (check nil (outcome 2 '(somf (and mode_0 mode_1))))
  (check nil (outcome 2 '(somf (and mode_0 mode_1)) :transitions '(a) :negate-transitions t))
  (check t (outcome 2 '(and (yesterday mode_0) (alwf mode_1))))
  (check '("MODE = BUSY" "MODE = DONE" "MODE = DONE")
         (remove-if-not (lambda (line) (search "MODE" line)) (history))))

(model
  (declare-as 'x 'timed "Real")
  (check t (outcome 2 '(and (yesterday (= x -0.25)) (= (* 3 x) 1) (next (= x 7)))))
  (check '("X = -0.25" "X = 1/3" "X = 7")
         (remove-if-not (lambda (line) (search "X" line)) (history)))
  (let ((rising '(and (= x 0) (alwf (> (next x) x)))))
    (check nil (outcome 2 rising))
    (check t (outcome 2 rising :gen-symbolic-val nil :logic :qf_uflra))))

(model
  (declare-as 'x 'timed "Real")
  (declare-as 'y 'timed "Real")
  (let ((apart '(and (= x 0) (= y 0) (next (and (= x 1) (= y 2))))))
    (check nil (outcome 5 apart :over-clocks 2))
    (check t (outcome 5 apart :over-clocks 2 :discrete-counters '(y)))))

(model
  (declare-as 'x 'timed "Int")
  (declare-as 'f 'timed "Int" "Int")
  (declare-as 'c 'uf "Int")
  (check ":loop-free" (outcome 2 'a :loop-free t))
  (check ":with-time" (outcome 2 'a :with-time nil))
  (check t (outcome 2 'a :loop-free nil :with-time t :declarations '(a)))
  (check "undeclared propositions (B)" (outcome 2 '(and a b) :declarations '(a)))
  (check "uninterpreted function F" (outcome 2 '(= (f 1) 2)))
  (check "define-var" (outcome 2 '(= c 2)))
  (check "Z is not a variable" (outcome 2 '(= z 2)))
  (check "operator SOON" (outcome 2 '(soon a)))
  (check "not linear" (outcome 2 '(= (* x x) 2)))
  (check "positive bound" (outcome 0 'a))
  (let ((cltlb:*command* "./no-such-program"))
    (check "cannot run" (outcome 2 'a)))
  (let ((cltlb:*arguments* '("--timeout" "0.000000001")))
    (check "UNKNOWN" (outcome 2 'a))))

(model
  (let ((no-loop '(and (yesterday a) (not a) b (next (and (not a) (not b))))))
    (check t (outcome 2 no-loop))
    (let ((cltlb:*like* :bvzot))
      (check nil (outcome 2 no-loop)))))
