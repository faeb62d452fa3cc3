"""What a build achieved: `facts` and `memory` as data, `page` as HTML."""
