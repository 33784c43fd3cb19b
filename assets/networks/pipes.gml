graph [
  directed 1
  label "Pipes"
  node [ id 0 label "s" graphics [ x 0 y 1 ] ]
  node [ id 1 label "a" graphics [ x 1.5 y 2 ] ]
  node [ id 2 label "b" graphics [ x 1.5 y 0 ] ]
  node [ id 3 label "c" graphics [ x 3 y 2 ] ]
  node [ id 4 label "d" graphics [ x 3 y 0 ] ]
  node [ id 5 label "t" graphics [ x 4.5 y 1 ] ]
  edge [ source 0 target 1 capacity 9 ]
  edge [ source 0 target 2 capacity 7 ]
  edge [ source 1 target 2 capacity 3 ]
  edge [ source 1 target 3 capacity 6 ]
  edge [ source 2 target 4 capacity 8 ]
  edge [ source 4 target 3 capacity 2 ]
  edge [ source 3 target 5 capacity 10 ]
  edge [ source 4 target 5 capacity 7 ]
]
