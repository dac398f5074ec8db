import { foundFor, isOfCode, isSure, type RunCheck } from '../run';

/** A file of the build that is not at the URL by which a page asks for it, or that the browser cannot read. */
export const brokenAsset: RunCheck = {
  id: 'broken-asset',
  summary:
    'A script, style, image, font or chunk of the build is not at the URL that a page asks for, or the browser cannot read it.',
  find: (all) => all.filter((each) => isSure(each) && !isOfCode(each.failure)).map(foundFor),
};
