print(host.name)
