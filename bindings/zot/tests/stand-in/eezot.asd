(defsystem "eezot"
  :description "Stands in for Zot where its sources are not at hand"
  :components ((:file "trio-utils")))
