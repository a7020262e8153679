release: '0.11'
runtimes: {}
