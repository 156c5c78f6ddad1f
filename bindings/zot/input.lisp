;;;; Zot's formulas as a declarative Zot file, which the command reads.

(in-package :cltlb)

(defparameter *connectives*
  '((and . "&&") (or . "||") (not . "!!") (impl . "->") (iff . "<->")
    (next . "next") (yesterday . "yesterday") (zeta . "zeta")
    (until . "until") (release . "release") (since . "since") (trigger . "trigger")
    (alwf . "alwf") (somf . "somf") (alwp . "alwp") (somp . "somp") (alw . "alw") (som . "som")))

(defparameter *relations* '((= . "[=]") (< . "[<]") (<= . "[<=]") (> . "[>]") (>= . "[>=]")))

(defparameter *operations*
  '((+ . "[+]") (- . "[-]") (* . "[*]") (/ . "[/]") (mod . "[%]")
    (next . "next") (yesterday . "yesterday")))

(defstruct (input (:constructor make-input (stream)))
  stream
  ;; From each proposition and variable to its name in the file, and back.
  (names (make-hash-table :test #'equal))
  (owners (make-hash-table :test #'equal))
  ;; From the text of a formula to the name that it is defined under.
  (definitions (make-hash-table :test #'equal)))

(defun operator (form table)
  (and (symbolp (first form)) (cdr (assoc (first form) table :test #'string=))))

(defun name-of (input thing)
  "The name of THING in the file: its own, if that is plain and still free."
  (or (gethash thing (input-names input))
      (let* ((own (string-downcase (princ-to-string thing)))
             (name (if (and (plusp (length own))
                            (char<= #\a (char own 0) #\z)
                            (every (lambda (it) (or (alphanumericp it) (find it "_-"))) own)
                            (not (member own '("t" "nil" "true" "false") :test #'string=))
                            (not (gethash own (input-owners input))))
                       own
                       (format nil "%~D" (hash-table-count (input-names input))))))
        (setf (gethash name (input-owners input)) thing
              (gethash thing (input-names input)) name))))

(defun sort-of (thing)
  "\"Int\", \"Real\" or \"Bool\" if THING is a variable that has one value at each instant."
  (destructuring-bind (&optional kind signature) (gethash thing trio-utils:*arith-items*)
    (and (string= kind "TIMED") (null (rest signature)) (first signature))))

(defun refuse (thing)
  (let ((head (if (consp thing) (first thing) thing)))
    (destructuring-bind (&optional kind signature) (gethash head trio-utils:*arith-items*)
      (cond ((rest signature) (give-up "the uninterpreted function ~S is unsupported" head))
            ((string= kind "UF")
             (give-up "~S comes from define-var, which is unsupported; use define-tvar" head))
            ((consp thing) (give-up "the operator ~S is unsupported here" head))
            (t (give-up "~S is not a variable; declare it with define-tvar" head))))))

(defun declare-variables (input)
  "All of them, used or not, since :over-clocks makes each a clock."
  (loop for variable being the hash-keys of trio-utils:*arith-items*
        when (sort-of variable)
          do (format (input-stream input) "(define-tvar ~A *~(~A~)*)~%"
                     (name-of input variable) (sort-of variable))))

(defun variable-name (input variable)
  (if (sort-of variable) (name-of input variable) (refuse variable)))

(defun term-text (input term)
  (cond ((realp term) (format nil "~D" (rationalize term)))
        ((atom term) (format nil "(-V- ~A)" (variable-name input term)))
        (t (format nil "(~A~{ ~A~})"
                   (or (operator term *operations*) (refuse term))
                   (mapcar (lambda (it) (term-text input it)) (rest term))))))

(defun to-ltl (formula)
  "FORMULA without metric operators, by Zot's own definitions."
  (let ((trio-utils:*metric-operators* nil)
        (trio-utils:*smt-metric-futr-operators* nil)
        (trio-utils:*smt-metric-past-operators* nil)
        ;; These keep iff, impl, and alwf and its like.
        (trio-utils:*format-smt* t)
        (trio-utils:*smt-native-impl* t)
        (trio-utils:*bitvector* t))
    (trio-utils:trio-to-ltl formula)))

(defun define (input operator operands)
  "A name for the formula. Equal formulas share one, since Zot's expansions repeat their operands."
  (let ((text (format nil "(~A~{ ~A~})" operator operands))
        (definitions (input-definitions input)))
    (or (gethash text definitions)
        (let ((name (format nil "f~D" (hash-table-count definitions))))
          (format (input-stream input) "(defvar ~A ~A)~%" name text)
          (setf (gethash text definitions) name)))))

(defun ltl-text (input formula)
  (flet ((compound (table text)
           (define input (operator formula table)
             (mapcar (lambda (it) (funcall text input it)) (rest formula)))))
    (cond ((and (symbolp formula) (member formula '("T" "TRUE") :test #'string=)) "t")
          ((and (symbolp formula) (member formula '("NIL" "FALSE") :test #'string=)) "nil")
          ((atom formula)
           (if (and (gethash formula trio-utils:*arith-items*) (not (sort-of formula)))
               (refuse formula)
               (format nil "(-P- ~A)" (name-of input formula))))
          ((operator formula *connectives*) (compound *connectives* #'ltl-text))
          ((operator formula *relations*) (compound *relations* #'term-text))
          ;; trio-to-ltl misses the operands of a few operators.
          (t (let ((expanded (to-ltl formula)))
               (if (equal expanded formula) (refuse formula) (ltl-text input expanded)))))))

(defun formula-text (input formula)
  "An expression for FORMULA, after writing the definitions that it needs."
  (ltl-text input (to-ltl formula)))
