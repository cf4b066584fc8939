// The versions that a test in this folder gets.
import { Utils } from '@mikro-orm/core';
import mongoose from 'mongoose';
import * as typeorm from 'typeorm';

export const loaded = {
  // Version 1 dropped it.
  typeorm: 'getConnection' in typeorm ? '0.3' : '1',
  mongoose: mongoose.version.split('.')[0],
  mikroOrm: Utils.getORMVersion().split('.')[0],
};
