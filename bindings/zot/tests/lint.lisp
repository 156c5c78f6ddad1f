;;;; Compiles the plugin, and fails on any warning, those about style included.

(asdf:load-system "eezot")

(handler-bind ((warning (lambda (warning)
                          (unless (typep warning sb-ext:*muffled-warnings*)
                            (format *error-output* "~&warning: ~A~%" warning)
                            (uiop:quit 1)))))
  (asdf:load-system "cltlb" :force t))

(format t "no warnings~%")
