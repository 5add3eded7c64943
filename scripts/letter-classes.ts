/** Stands in for Ohm's Unicode classes in the built command. Unicode's tables are loaded only for text beyond ASCII. */
export const UnicodeCategories = {
  Ll: {
    test: (letter: string): boolean => (letter < "\x80" ? letter >= "a" && letter <= "z" : /\p{Ll}/u.test(letter)),
  },
  Lu: {
    test: (letter: string): boolean => (letter < "\x80" ? letter >= "A" && letter <= "Z" : /\p{Lu}/u.test(letter)),
  },
  Ltmo: { test: (letter: string): boolean => letter >= "\x80" && /[\p{Lt}\p{Lm}\p{Lo}]/u.test(letter) },
};

export const UnicodeBinaryProperties = {};
