/** The options of every command that can demangle. */
import { DEMANGLE_STYLES, type DemangleStyle } from '../../demangle/options.js';
import { choiceArgument, type Option } from '../options.js';

/** The settings that these options change. They can be passed on as `DemangleOptions`. */
export interface DemanglingSettings {
  style: DemangleStyle;
  recurseLimit: boolean;
}

/** The argument of `--demangle` or `--format`. */
export function styleArgument(value: string, spelling: string): DemangleStyle {
  return choiceArgument(value, spelling, DEMANGLE_STYLES);
}

/** `-C`. A command that has it starts with the style `none`. */
export const DEMANGLE_OPTION: Option<DemanglingSettings> = {
  flags: '-C, --demangle[=STYLE]',
  help: `Demangle names. STYLE is one of ${DEMANGLE_STYLES.join(', ')}; auto by default`,
  apply: (settings, value, spelling) => (settings.style = styleArgument(value || 'auto', spelling)),
};

/** `--recurse-limit` and its opposite, which c++filt and addr2line also spell `-R` and `-r`. */
export function recurseLimitOptions(withLetters: boolean): Option<DemanglingSettings>[] {
  return [
    {
      flags: `${withLetters ? '-R, ' : ''}--recurse-limit, --recursion-limit`,
      help: 'Leave C++ names of over 1,024 characters mangled (the default)',
      apply: (settings) => (settings.recurseLimit = true),
    },
    {
      flags: `${withLetters ? '-r, ' : ''}--no-recurse-limit, --no-recursion-limit`,
      help: 'Demangle names of any length',
      apply: (settings) => (settings.recurseLimit = false),
    },
  ];
}
