-- The build measures this to fill the code cache of `ravic bench`.
return { nothing = function() end }
