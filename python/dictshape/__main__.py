from dictshape.launcher import main

main()
