-- A tie rounds to even, judged by the exact value.
print(("%.0f %.0f %.0f"):format(0.5, 1.5, 2.5)) --> 0 2 2
print(("%.2f %.2f %.2f"):format(0.125, 0.375, 1.005)) --> 0.12 0.38 1.00
print(("%.0e %.0e %.1e"):format(25, 95, 1250)) --> 2e+01 1e+02 1.2e+03
print(("%.0f"):format(2^80)) --> 1208925819614629174706176

print(("%g %g %g %g"):format(100000, 1e6, 1e-4, 1e-5)) --> 100000 1e+06 0.0001 1e-05
print(("%#g %#.0f %G"):format(1, 3, 1e-10)) --> 1.00000 3. 1E-10
print(("%a %.1a %A %a"):format(1, 1.03125, 255.5, 5e-324))
--> 0x1p+0 0x1.0p+0 0X1.FFP+7 0x0.0000000000001p-1022
print(("[%+08.2f] [%-8.2f] [%08f]"):format(3.14159, -0.0, 1 / 0)) --> [+0003.14] [-0.00   ] [     inf]

print(("[%5d] [%-5d] [%05d] [% d] [%.3d] [%.0d]"):format(1, 2, -3, 4, 5, 0))
--> [    1] [2    ] [-0003] [ 4] [005] []
print(("%x %#X %#o %u"):format(-1, 255, 8, -1)) --> ffffffffffffffff 0XFF 010 18446744073709551615
print(("%d %d"):format(math.mininteger, 3.0)) --> -9223372036854775808 3
print(pcall(string.format, "%d", 3.5))
--> false  bad argument #2 to 'string.format' (number has no integer representation)
