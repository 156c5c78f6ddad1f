;;;; Programs that use Zot's macros, given to the plugin and to Zot's own eezot.

(defun both (&rest arguments)
  (let ((theirs (and (apply #'quietly #'eezot:zot arguments) t))
        (ours (apply #'outcome arguments)))
    (if (eq ours theirs) ours (list :cltlb ours :eezot theirs))))

(defvar *processes* '(1 2 3))
(defvar *phases* '(idle waiting inside))

;; A token goes round a ring, and only its holder may enter.
(model
  (define-item token *processes*)
  (define-array stage *processes* *phases*)
  (let ((start (yesterday (&& (token= 1) (-A- p *processes* (stage= p 'idle)))))
        (rules (loop for p in *processes*
                     collect (-> (token= p) (next (token= (1+ (mod p 3)))))
                     collect (-> (next (stage= p 'inside)) (&& (token= p) (stage= p 'waiting))))))
    (check nil (both 8 (&& start (somf (&& (stage= 1 'inside) (stage= 2 'inside))))
                     :transitions rules))
    (check nil (both 3 (&& start (somf (stage= 1 'inside))) :transitions rules))
    (check t (both 4 (&& start (somf (stage= 1 'inside))) :transitions rules))
    (check '("TOKEN = 1" "TOKEN = 2" "TOKEN = 3" "TOKEN = 1" "TOKEN = 2")
           (remove-if-not (lambda (line) (search "TOKEN" line)) (history)))
    (check "STAGE_1 = INSIDE" (find "STAGE_1" (history) :test #'search :from-end t))))

(defun random-formula (depth)
  (flet ((pick (&rest choices) (nth (random (length choices)) choices))
         (operand () (random-formula (1- depth))))
    (case (if (zerop depth) 0 (random 4))
      (0 (pick (-P- a) (-P- b 1) (!! (-P- a))))
      (1 (funcall (pick #'!! #'next #'yesterday #'zeta #'alwf #'somf #'alwp #'somp #'alw #'som)
                  (operand)))
      (2 (funcall (pick #'&& #'|| #'-> #'<-> #'until #'since #'release #'until_ei #'since_ii)
                  (operand) (operand)))
      (3 (funcall (pick #'futr #'past #'lasts #'lasted_ii #'withinf #'withinp_ie #'lasttime)
                  (operand) (pick 1 2))))))

;; The alwf rules out the finite path, on which the plugins differ.
(model
  (let* ((*random-state* (sb-ext:seed-random-state 1))
         (verdicts (loop repeat 150
                         for formula = (&& (yesterday (random-formula 2))
                                           (random-formula 3)
                                           (alwf (random-formula 2)))
                         for verdict = (both (1+ (random 4)) formula)
                         collect (if (consp verdict) (cons formula verdict) verdict))))
    (check nil (remove-if-not #'consp verdicts))
    (check t (< 20 (count t verdicts) 130))))
