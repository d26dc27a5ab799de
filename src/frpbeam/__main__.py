from frpbeam.cli import main

main()
