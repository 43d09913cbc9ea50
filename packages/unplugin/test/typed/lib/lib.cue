package lib

#Address: zip!: string
