/** Sets, adds and removes the resources of a PE image that is being edited. */
import { peHintsOf } from '../../formats/pe/write/hints.js';
import {
  checkResource,
  compareResourceIds,
  compareResources,
  foldCase,
  type Resource,
  type ResourceId,
  type ResourceKey,
} from '../../formats/res/resource.js';
import type { Draft } from '../../model/draft/draft.js';

/** The resources that the draft of a PE image will be written with. */
export function draftResources(draft: Draft): readonly Resource[] {
  const image = draft.origin?.native;
  if (image?.format !== 'pe') throw draft.error('usage', 'only a PE image has resources to edit');
  return peHintsOf(draft).resources ?? image.resources;
}

/**
 * Adds resources, each in place of any that has its type, name and language. String types and
 * names are stored in upper case, which is the only way that Windows finds them.
 */
export function setResources(draft: Draft, resources: Iterable<Resource>): void {
  const fold = (id: ResourceId) => (typeof id === 'string' ? foldCase(id) : id);
  const added = Array.from(resources, (resource) => {
    checkResource(resource);
    return { ...resource, type: fold(resource.type), name: fold(resource.name) };
  });
  // The sort is stable, so the last of those with one key is the newest.
  const all = [...draftResources(draft), ...added].sort(compareResources);
  const isNewest = (resource: Resource, index: number) =>
    index + 1 === all.length || compareResources(resource, all[index + 1]) !== 0;
  if (added.length > 0) replaceResources(draft, all.filter(isNewest));
}

/** Removes the resources that match all the parts of `key` that are given. Returns how many. */
export function removeResources(draft: Draft, key: Partial<ResourceKey>): number {
  const all = draftResources(draft);
  const differs = (id: ResourceId, wanted = id) => compareResourceIds(id, wanted) !== 0;
  const kept = all.filter(
    ({ type, name, language }) =>
      differs(type, key.type) || differs(name, key.name) || differs(language, key.language),
  );
  if (kept.length < all.length) replaceResources(draft, kept);
  return all.length - kept.length;
}

function replaceResources(draft: Draft, resources: readonly Resource[]): void {
  draft.native = { ...peHintsOf(draft), resources };
}
