(defsystem "cltlb"
  :description "A plugin for the Zot checker that asks the cltlb command"
  :license "MIT"
  ;; Zot's trio-utils is no system of its own, and comes with any of its plugins.
  :depends-on ("eezot")
  :serial t
  :components ((:file "package")
               (:file "input")
               (:file "json")
               (:file "history")
               (:file "plugin")))
