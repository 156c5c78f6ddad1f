;;;; As much of JSON as the command's answers use. Zot's users have no package manager to count on.

(in-package :cltlb)

(defun read-json (stream)
  "An object is an association list, an array a vector, and false and null are NIL."
  (flet ((items (closer item)
           (read-char stream)
           (loop until (when (char= (peek-char t stream) closer) (read-char stream))
                 collect (funcall item)
                 when (char= (peek-char t stream) #\,) do (read-char stream))))
    (case (peek-char t stream)
      (#\{ (items #\} (lambda ()
                        (let ((key (read-json stream)))
                          (peek-char #\: stream)
                          (read-char stream)
                          (cons key (read-json stream))))))
      (#\[ (coerce (items #\] (lambda () (read-json stream))) 'vector))
      (#\" (read-json-string stream))
      (t (read-json-word stream)))))

(defun read-json-string (stream)
  (read-char stream)
  (flet ((escaped (letter)
           (case letter
             (#\n #\Newline)
             (#\t #\Tab)
             (#\u (let ((digits (make-string 4)))
                    (read-sequence digits stream)
                    (code-char (parse-integer digits :radix 16))))
             (t letter))))
    (coerce (loop for next = (read-char stream)
                  until (char= next #\")
                  collect (if (char= next #\\) (escaped (read-char stream)) next))
            'string)))

(defun read-json-word (stream)
  "A truth value or a whole number. Any other number stays text."
  (let ((word (coerce (loop collect (read-char stream)
                            until (find (peek-char nil stream) ",]} "))
                      'string)))
    (multiple-value-bind (number end) (parse-integer word :junk-allowed t)
      (cond ((string= word "true") t)
            ((member word '("false" "null") :test #'string=) nil)
            ((= end (length word)) number)
            (t word)))))

(defun field (object key)
  (cdr (assoc key object :test #'string=)))
