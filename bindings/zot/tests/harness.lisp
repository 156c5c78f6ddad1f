;;;; What the checks share.

(asdf:load-system "cltlb")
(use-package :trio-utils)

(defvar *checks* 0)
(defvar *failures* 0)

(defun quietly (function &rest arguments)
  (let ((*standard-output* (make-broadcast-stream))
        (*trace-output* (make-broadcast-stream)))
    (apply function arguments)))

(defun outcome (&rest arguments)
  "What the plugin returns, or the text of its refusal."
  (handler-case (apply #'quietly #'cltlb:zot arguments)
    (cltlb:no-verdict (refusal) (princ-to-string refusal))))

(defmacro check (expected form)
  "A string is expected to be part of the result."
  `(let ((expected ,expected)
         (found ,form))
     (incf *checks*)
     (unless (if (stringp expected)
                 (and (stringp found) (search expected found))
                 (equal expected found))
       (incf *failures*)
       (format t "FAILED ~S~%  expected ~S~%  found ~S~%" ',form expected found))))

(defmacro model (&body body)
  "BODY, with no variables or items but its own."
  `(let ((*arith-items* (make-hash-table :test #'equal))
         (*items* (make-hash-table :test #'equal))
         (*zot-item-constraints* nil))
     ,@body))

(defun history ()
  "The lines of output.hist.txt that are not empty, without their indentation."
  (loop for line in (uiop:read-file-lines "output.hist.txt")
        unless (string= line "") collect (string-left-trim " " line)))

(defun finish ()
  (format t "~D checks, ~D failed~%" *checks* *failures*)
  (uiop:quit (if (zerop *failures*) 0 1)))
