print(pcall(coroutine.status, 1)) --> false  bad argument #1 to 'coroutine.status' (thread expected)
coroutine.resume(print) --> error: bad argument #1 to 'resume' (thread expected)
