import { Kind } from "../data/kind.js";
import { fn, type LibraryPackage, mayGainFields, membersOf, param, Unsatisfied } from "../eval/library.js";

export default function struct(): LibraryPackage {
  return {
    members: {
      MaxFields: fn([param.struct, param.int], Kind.Bool, (node, most) => {
        const { length } = membersOf(node);
        if (length <= most) return true;
        throw new Unsatisfied(`len(fields) > MaxFields(${most}) (${length} > ${most})`);
      }),
      MinFields: fn([param.struct, param.int], Kind.Bool, (node, least) => {
        const { length } = membersOf(node);
        if (length >= least) return true;
        throw new Unsatisfied(`len(fields) < MinFields(${least}) (${length} < ${least})`, mayGainFields(node));
      }),
    },
  };
}
