"""Words that no list has, built from listed ones while they are typed: elided forms and compounds."""
