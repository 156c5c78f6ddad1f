;;;; The zot function: options in, verdict and history out.

(in-package :cltlb)

(defvar *command* nil
  "The program to run. By default the environment's CLTLB, or else cltlb on the PATH.")

(defvar *arguments* '()
  "More arguments for `cltlb sat`, such as (\"--timeout\" \"60\").")

(defvar *like* :ae2zot
  "The plugin whose question is asked.")

(defparameter *input-file* "output.cltlb.txt")
(defparameter *history-file* "output.hist.txt")

(defun option-text (input option value)
  "How the option is passed on, or NIL if it need not be."
  (case option
    ((:gen-symbolic-val :discrete-regions :parametric-regions :no-periodic-regions)
     (format nil "~(~S~) ~:[nil~;t~]" option value))
    (:over-clocks (format nil ":over-clocks ~D" value))
    ((:discrete-counters :signals)
     (format nil "~(~S~) '(~{~A~^ ~})" option
             (mapcar (lambda (it) (variable-name input it)) value)))
    ;; The first three are handled apart. The others choose how Zot works out its answer.
    ((:transitions :negate-transitions :declarations
      :smt-solver :logic :smt-lib :debug :freshap :gsmt :smt-metric-futr :smt-metric-past)
     nil)
    (t (unless (eq value (eq option :with-time))
         (give-up "the option ~(~S~) changes the question, and is unsupported" option)))))

(defun write-call (input bound formula options)
  (let* ((items trio-utils:*zot-item-constraints*)
         (transitions (getf options :transitions))
         (negated (and transitions (getf options :negate-transitions)))
         (parts (list (formula-text input formula)))
         (steps (mapcar (lambda (it) (formula-text input it)) transitions)))
    ;; Items have a value of their domain at the instants 0 to K.
    (when items
      (let ((valid (formula-text input items)))
        (if negated
            (push (format nil "(yesterday ~A) (lasts_ii ~:*~A ~D)" valid (1- bound)) parts)
            (push (format nil "~A (next ~:*~A)" valid) steps))))
    (format (input-stream input)
            "(~(~A~):zot ~D (&&~{ ~A~})~%  :transitions (list~{ ~A~}) ~
             :negate-transitions ~:[nil~;t~]~{~@[~%  ~A~]~})~%"
            *like* bound parts steps negated
            (loop for (option value) on options by #'cddr
                  collect (option-text input option value)))))

(defun write-input (bound formula options)
  "Writes the input file, and gives the proposition or variable behind each name in it."
  (with-open-file (stream *input-file* :direction :output :if-exists :supersede
                                       :external-format :utf-8)
    (let ((input (make-input stream))
          (*print-pretty* nil))
      (declare-variables input)
      (write-call input bound formula options)
      (input-owners input))))

(defun check-declarations (owners declarations)
  (let ((undeclared (loop for thing being the hash-values of owners
                          unless (or (sort-of thing) (member thing declarations :test #'equal))
                            collect thing)))
    (when undeclared
      (give-up "undeclared propositions ~S" undeclared))))

(defun ask ()
  "The command's answer about the input file."
  (let ((command (or *command* (uiop:getenvp "CLTLB") "cltlb"))
        (path (uiop:native-namestring (truename *input-file*))))
    (multiple-value-bind (output errors)
        (handler-case
            (uiop:run-program `(,command "sat" "--syntax" "zot" "--json" ,@*arguments* ,path)
                              :output :string :error-output :string :external-format :utf-8
                              :ignore-error-status t)
          (error (cause)
            (give-up "cannot run ~A; put it on the PATH, or set CLTLB~%~A" command cause)))
      (let ((answer (and (uiop:string-prefix-p "{" output)
                         (ignore-errors (read-json (make-string-input-stream output))))))
        (unless (field answer "verdict")
          (give-up "~A gave no verdict~%~A" command errors))
        answer))))

(defun zot (bound formula &rest options)
  "Whether a lasso or finite path of length BOUND satisfies FORMULA at instant 1.
Prints the verdict, and the history if there is one, which also goes to output.hist.txt."
  (format t "This is cltlb~%")
  (unless (and (evenp (length options)) (typep bound '(integer 1)))
    (give-up "expected a positive bound, a formula, and options with their values"))
  ;; A history from an earlier call must not pass for this one's.
  (uiop:delete-file-if-exists (probe-file *history-file*))
  (let ((owners (write-input bound formula options)))
    (when (getf options :declarations)
      (check-declarations owners (getf options :declarations)))
    (let* ((answer (ask))
           (verdict (field answer "verdict")))
      (unless (member verdict '("SAT" "UNSAT") :test #'string=)
        (give-up "~A: ~A" verdict (field answer "reason")))
      (format t "---~A---~%" verdict)
      (when (string= verdict "SAT")
        (with-open-file (file *history-file* :direction :output :if-exists :supersede)
          (write-history (field answer "witness") owners
                         (make-broadcast-stream *standard-output* file)))
        t))))
