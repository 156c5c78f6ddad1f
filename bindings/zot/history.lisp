;;;; A witness in the form of Zot's output.hist.txt.

(in-package :cltlb)

(defun item-bit (proposition)
  "The item and the place of the bit that PROPOSITION stands for, if any."
  (let* ((name (princ-to-string proposition))
         (cut (position #\_ name :from-end t))
         (item (and cut (subseq name 0 cut))))
    (when (and item
               (gethash item trio-utils:*items*)
               (< (1+ cut) (length name))
               (every #'digit-char-p (subseq name (1+ cut))))
      (values item (parse-integer name :start (1+ cut))))))

(defun number-text (text)
  "An exact number as a decimal, as Zot shows reals, unless that would have to be rounded."
  (let* ((slash (position #\/ text))
         (below (and slash (parse-integer text :start (1+ slash))))
         (places (and slash (loop for places from 1 to (integer-length below)
                                  when (zerop (mod (expt 10 places) below)) return places))))
    (if places
        (let ((above (parse-integer text :end slash)))
          (multiple-value-bind (whole rest) (floor (abs above) below)
            (format nil "~:[~;-~]~D.~v,'0D"
                    (minusp above) whole places (/ (* rest (expt 10 places)) below))))
        text)))

(defun write-instant (witness owners instant stream)
  (let ((positions (make-hash-table :test #'equal)))
    (format stream "------ time ~D ------~%" instant)
    (when (eql instant (field witness "loop"))
      (format stream "  **LOOP**~%"))
    (loop for (name . row) in (field witness "props")
          for proposition = (gethash name owners)
          when (aref row instant)
            do (multiple-value-bind (item place) (item-bit proposition)
                 (if item
                     (incf (gethash item positions 0) (expt 2 place))
                     (format stream "  ~A~%" proposition))))
    (loop for item being the hash-keys of trio-utils:*items* using (hash-value domain)
          do (format stream "  ~A = ~S~%" item (nth (gethash item positions 0) domain)))
    (loop for (name . row) in (field witness "values")
          do (format stream "  ~A = ~A~%" (gethash name owners)
                     (number-text (aref row (- instant (field witness "start"))))))
    (terpri stream)))

(defun write-history (witness owners stream)
  "OWNERS gives the proposition or variable behind each name in the witness."
  (let ((*print-case* :upcase))
    (dotimes (instant (field witness "length"))
      (write-instant witness owners instant stream)))
  (format stream "------ end ------~%"))
