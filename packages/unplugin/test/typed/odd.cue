class:   "c"
default: "d"
"1":     1
"01":    2
"001":   3
"__proto__": {"__proto__": polluted: true}
"__esModule": "e"
big:          123456789012345678901234567890
bytes:        '\x00\xff'
text:         "</script> ${x} `\u2028 import.meta.env.MODE process.env.NODE_ENV"
nothing:      null

#string: string
#class: {a: int}
#Validator: bool
#Input:     "i"
value:      1
