;;;; The names that the plugin takes from Zot, and nothing of Zot's behaviour. It serves for
;;;; formulas that are plain LTL already, which Zot's trio-to-ltl leaves as they are.

(defpackage :trio-utils
  (:use :common-lisp)
  (:export #:trio-to-ltl #:*items* #:*arith-items* #:*zot-item-constraints* #:*metric-operators*
           #:*smt-metric-futr-operators* #:*smt-metric-past-operators* #:*format-smt*
           #:*smt-native-impl* #:*bitvector*))

(in-package :trio-utils)

(defvar *items* (make-hash-table :test #'equal))
(defvar *arith-items* (make-hash-table :test #'equal))
(defvar *zot-item-constraints* nil)
(defvar *metric-operators* nil)
(defvar *smt-metric-futr-operators* nil)
(defvar *smt-metric-past-operators* nil)
(defvar *format-smt* nil)
(defvar *smt-native-impl* nil)
(defvar *bitvector* nil)

(defun trio-to-ltl (formula)
  formula)
