local plain <close> = {} --> error: variable 'plain' got a non-closable value
