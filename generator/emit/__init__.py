"""From verified invariants to text: a neutral plan, then one printer a language."""
