(defpackage :cltlb
  (:use :common-lisp)
  (:export #:zot #:*command* #:*arguments* #:*like* #:no-verdict))

(in-package :cltlb)

(define-condition no-verdict (simple-error) ()
  (:documentation "The model is refused, or the command gave no answer. NIL always means UNSAT."))

(defun give-up (control &rest arguments)
  (error 'no-verdict :format-control "cltlb: ~?" :format-arguments (list control arguments)))
