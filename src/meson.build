# Each folder is a library that is given only the headers of what it may use.
subdir('plan')
subdir('solver')
subdir('import')
subdir('chart')
subdir('export')
subdir('cli')
subdir('app')
