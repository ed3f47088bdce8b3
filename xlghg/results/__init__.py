"""What an assessment's results say, whatever they are shown in.

`topics.Document` is what every renderer shows. It has figures for programs (`figures`), of which
`headlines` chooses those to quote, and topics for readers, made of the parts in `document`.
"""
