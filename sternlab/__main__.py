from sternlab.cli import main

main()
