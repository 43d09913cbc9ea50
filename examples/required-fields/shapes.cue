#Circle: {shape!: "circle", r?: int}
#Box: {shape!: "box", side!: int}

logo: (#Circle | #Box) & {side: 3}
