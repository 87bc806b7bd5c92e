S Last spring my family move to a small town near sea .
A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||0

S The streets there is narrow , and many house have blue doors .
A 3 4|||R:VERB:SVA|||are|||REQUIRED|||-NONE-|||0
A 8 9|||R:NOUN:NUM|||houses|||REQUIRED|||-NONE-|||0

S At first I was afraid from the waves .
A 5 6|||R:PREP|||of|||REQUIRED|||-NONE-|||0

S My neighbour taught me how to swimming before the summer ended .
A 6 7|||R:VERB:FORM|||swim|||REQUIRED|||-NONE-|||0

S We often discuss about the weather while we wait for the ferry .
A 3 4|||U:PREP||||||REQUIRED|||-NONE-|||0

S I did many friends at the harbour .
A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||0

S The fish market opens at five in the morning .
A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||0

S Now I think that the life by the water is very fun .
A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||0

